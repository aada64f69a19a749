(* Points, which are roots of polynomials, and tests for the sign of a polynomial at a point or
   between two. A test that fails claims nothing. *)

From ExactAudit Require Export Checker.Polynomials Checker.Calculus.

(* A root of the equation in [low, high]. If there are several, the tests hold for each. *)
Record point := Root { equation : list bigZ; low : bigQ; high : bigQ }.

Definition Rational (q : bigQ) : point := Root (numerators (X - constant q)%poly) q q.

Definition is_at (a : point) (x : R) : Prop :=
  0 <= real (low a) /\ real (low a) <= x <= real (high a) /\ horner (equation a) x = 0.

Lemma is_at_rational q : 0 <= real q -> is_at (Rational q) (real q).
Proof.
  intros Hq. unfold is_at. cbn [Rational low high equation].
  rewrite horner_numerators. autorewrite with real. lra.
Qed.

Definition has_root (a : point) : bool :=
  let value q := lower_bound (equation a) q q in
  at_most 0 (low a) && at_most (low a) (high a) && at_most (value (low a) * value (high a)) 0.

Lemma has_root_sound a : has_root a = true -> exists x, is_at a x.
Proof.
  unfold has_root. intros test. passed. rewrite !lower_bound_exact, <- !eval_integers in *.
  destruct (IVT_cor _ (real (low a)) (real (high a)) (eval_continuous (integers (equation a))))
    as (x & ? & root); try easy.
  exists x. now rewrite eval_integers in root.
Qed.

Definition positive_on (low high : bigQ) (p : poly) : bool :=
  less 0 (lower_bound (numerators p) low high).

Lemma positive_on_sound low high p x : positive_on low high p = true ->
  0 <= real low -> real low <= x <= real high -> 0 < eval p x.
Proof.
  unfold positive_on. intros test Hlow Hx. passed.
  pose proof (lower_bound_sound (numerators p) _ _ _ Hlow Hx).
  apply Rdiv_lt_0_compat; [lra | apply denominator_positive].
Qed.

Definition positive_at (a : point) (p : poly) : bool := positive_on (low a) (high a) p.

Lemma positive_at_sound a p x : positive_at a p = true -> is_at a x -> 0 < eval p x.
Proof. intros test (? & ? & _). eauto using positive_on_sound. Qed.

(* A zero is never inferred from bounds: the point's equation must divide the polynomial. *)
Definition nonnegative_at (a : point) (p : poly) : bool :=
  divides (length (numerators p)) (equation a) (numerators p)
  or_else at_most 0 (lower_bound (numerators p) (low a) (high a)).

Lemma nonnegative_at_sound a p x : nonnegative_at a p = true -> is_at a x -> 0 <= eval p x.
Proof.
  intros test (Hlow & Hx & root). pose proof (denominator_positive p).
  enough (0 <= horner (numerators p) x) as sign by (rewrite horner_numerators in sign; nra).
  apply or_else_true in test as [multiple|bound].
  - right. symmetry. eauto using divides_sound.
  - passed. pose proof (lower_bound_sound (numerators p) _ _ _ Hlow Hx). lra.
Qed.

Definition zero_at (a : point) (p : poly) : bool :=
  nonnegative_at a p && nonnegative_at a (- p)%poly.

Lemma zero_at_sound a p x : zero_at a p = true -> is_at a x -> eval p x = 0.
Proof.
  intros [above below]%andb_prop Hx.
  apply (nonnegative_at_sound _ _ x) in above, below; try easy. rewrite eval_opp in below. lra.
Qed.

Definition positive_beyond_zero (p : poly) : bool :=
  none_negative (numerators p) && existsb (BigZ.ltb 0) (numerators p).

Lemma positive_beyond_zero_sound p x : positive_beyond_zero p = true -> 0 < x -> 0 < eval p x.
Proof.
  intros [? ?]%andb_prop Hx.
  apply Rdiv_lt_0_compat; [now apply some_positive_sound | apply denominator_positive].
Qed.

(* As t runs from 0 upward, (low + high t) / (1 + t) runs through [low, high). The coefficients
   in t have the signs of p's coefficients in the Bernstein basis of the interval. *)
Definition nonnegative_on (low high : bigQ) (p : poly) : bool :=
  none_negative (numerators (substituted p (rationals [low; high]) (integers [1; 1]%bigZ)))
  && at_most 0 (lower_bound (numerators p) high high).

Lemma nonnegative_on_sound low high p x :
  nonnegative_on low high p = true -> real low <= x <= real high -> 0 <= eval p x.
Proof.
  intros [inside at_end]%andb_prop [Hlow [Hhigh| ->]].
  - set (t := (x - real low) / (real high - x)).
    assert (Ht : 0 <= t) by (apply Rle_mult_inv_pos; lra).
    set (n := rationals _) in inside. set (d := integers _) in inside.
    assert (Hd : eval d t = 1 + t).
    { unfold d. rewrite eval_integers. cbn [horner]. rewrite whole_1. ring. }
    destruct (eval_substituted p n d t) as (k & Hk & value); [lra|].
    replace (eval n t / eval d t) with x in value
      by (unfold n; rewrite Hd, eval_rationals; unfold t; simpl; field; lra).
    apply (none_negative_sound _ t) in inside; [|easy]. rewrite horner_numerators in inside.
    pose proof (denominator_positive (substituted p n d)).
    assert (0 <= eval (substituted p n d) t) by nra. nra.
  - passed. rewrite lower_bound_exact, horner_numerators in at_end.
    pose proof (denominator_positive p). nra.
Qed.

Lemma poly_rises rate p a b : a <= b ->
  (forall x, a <= x <= b -> rate <= eval (derivative p) x) -> eval p a + rate * (b - a) <= eval p b.
Proof. intros. apply rises_at_rate with (eval (derivative p)); auto using eval_derivative. Qed.

Lemma poly_falls rate p a b : a <= b ->
  (forall x, a <= x <= b -> rate <= eval (derivative (- p)%poly) x) ->
  eval p b + rate * (b - a) <= eval p a.
Proof. intros ordered rise%poly_rises; [rewrite !eval_opp in rise; lra | easy]. Qed.

(* Why a polynomial is not negative between two points. The last two reasons let it vanish, to
   any order, at an irrational end. *)
Inductive reason :=
| Bernstein                     (* it is not negative on the rational interval around them *)
| FromLeft (slope : reason)     (* it is not negative at the left end, and rises *)
| FromRight (slope : reason).   (* it is not negative at the right end, and falls *)

Fixpoint nonnegative_between (a b : point) (why : reason) (p : poly) : bool :=
  match why with
  | Bernstein => nonnegative_on (low a) (high b) p
  | FromLeft slope => nonnegative_at a p && nonnegative_between a b slope (derivative p)
  | FromRight slope => nonnegative_at b p && nonnegative_between a b slope (derivative (- p)%poly)
  end.

Lemma nonnegative_between_sound a b xa xb : is_at a xa -> is_at b xb ->
  forall why p, nonnegative_between a b why p = true -> forall x, xa <= x <= xb -> 0 <= eval p x.
Proof.
  intros Ha Hb. induction why as [|slope IH|slope IH]; intros p test x Hx.
  - apply (nonnegative_on_sound _ _ _ _ test). unfold is_at in *. lra.
  - apply andb_prop in test as [start rises]. pose proof (nonnegative_at_sound _ _ _ start Ha).
    enough (eval p xa + 0 * (x - xa) <= eval p x) by lra.
    apply poly_rises; [lra|]. intros. apply IH; [easy | lra].
  - apply andb_prop in test as [stop falls]. pose proof (nonnegative_at_sound _ _ _ stop Hb).
    enough (eval p xb + 0 * (xb - x) <= eval p x) by lra.
    apply poly_falls; [lra|]. intros. apply IH; [easy | lra].
Qed.
