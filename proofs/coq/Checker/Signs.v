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
Definition stretched (low high : bigQ) (p : poly) : poly :=
  substituted p (rationals [low; high]) (integers [1; 1]%bigZ).

Lemma stretched_spec low high p x : real low <= x < real high ->
  exists t k, 0 <= t /\ (real low < x -> 0 < t) /\ 0 < k /\
    eval (stretched low high p) t = k * eval p x.
Proof.
  intros Hx. unfold stretched. set (t := (x - real low) / (real high - x)).
  assert (Ht : 0 <= t) by (apply Rle_mult_inv_pos; lra).
  set (n := rationals _). set (d := integers _).
  assert (Hd : eval d t = 1 + t).
  { unfold d. rewrite eval_integers. cbn [horner]. rewrite whole_1. ring. }
  destruct (eval_substituted p n d t) as (k & Hk & value); [lra|].
  replace (eval n t / eval d t) with x in value
    by (unfold n; rewrite Hd, eval_rationals; unfold t; simpl; field; lra).
  exists t, k. repeat split; try easy. intros. apply Rdiv_lt_0_compat; lra.
Qed.

Definition nonnegative_on (low high : bigQ) (p : poly) : bool :=
  none_negative (numerators (stretched low high p))
  && at_most 0 (lower_bound (numerators p) high high).

Lemma nonnegative_on_sound low high p x :
  nonnegative_on low high p = true -> real low <= x <= real high -> 0 <= eval p x.
Proof.
  intros [inside at_end]%andb_prop [Hlow [Hhigh| ->]].
  - destruct (stretched_spec low high p x) as (t & k & Ht & _ & Hk & value); [lra|].
    apply (none_negative_sound _ t) in inside; [|easy]. rewrite horner_numerators in inside.
    pose proof (denominator_positive (stretched low high p)).
    assert (0 <= eval (stretched low high p) t) by nra. nra.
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

(* Why a polynomial is not negative between two points. FromLeft and FromRight let it vanish,
   to any order, at an irrational end. *)
Inductive reason :=
| Bernstein                     (* it is not negative on the rational interval around them *)
| FromLeft (slope : reason)     (* it is not negative at the left end, and rises *)
| FromRight (slope : reason)    (* it is not negative at the right end, and falls *)
| Cut (middle : point) (before after : reason).

Fixpoint nonnegative_between (a b : point) (why : reason) (p : poly) : bool :=
  match why with
  | Bernstein => nonnegative_on (low a) (high b) p
  | FromLeft slope => nonnegative_at a p && nonnegative_between a b slope (derivative p)
  | FromRight slope => nonnegative_at b p && nonnegative_between a b slope (derivative (- p)%poly)
  | Cut m before after =>
      has_root m && nonnegative_between a m before p && nonnegative_between m b after p
  end.

Lemma nonnegative_between_sound a b xa xb : is_at a xa -> is_at b xb ->
  forall why p, nonnegative_between a b why p = true -> forall x, xa <= x <= xb -> 0 <= eval p x.
Proof.
  intros Ha Hb why. revert a b xa xb Ha Hb.
  induction why as [|slope IH|slope IH|m before IHbefore after IHafter];
    intros a b xa xb Ha Hb p test x Hx.
  - apply (nonnegative_on_sound _ _ _ _ test). unfold is_at in *. lra.
  - apply andb_prop in test as [start rises]. pose proof (nonnegative_at_sound _ _ _ start Ha).
    enough (eval p xa + 0 * (x - xa) <= eval p x) by lra.
    apply poly_rises; [lra|]. intros. apply (IH a b xa xb); easy || lra.
  - apply andb_prop in test as [stop falls]. pose proof (nonnegative_at_sound _ _ _ stop Hb).
    enough (eval p xb + 0 * (xb - x) <= eval p x) by lra.
    apply poly_falls; [lra|]. intros. apply (IH a b xa xb); easy || lra.
  - apply andb_prop in test as [[[xm Hm]%has_root_sound first]%andb_prop second].
    destruct (Rle_dec x xm); [apply (IHbefore a m xa xm) | apply (IHafter m b xm xb)]; easy || lra.
Qed.

(* Some derivative is a constant other than 0. So the polynomial vanishes on no interval. *)
Fixpoint not_zero_within (steps : nat) (p : poly) : bool :=
  match trimmed (numerators p), steps with
  | [c], _ => (0 <? c * c)%bigZ
  | _, S steps' => not_zero_within steps' (derivative p)
  | _, O => false
  end.

Definition not_zero (p : poly) : bool := not_zero_within (length (numerators p)) p.

Lemma not_zero_sound p a b : not_zero p = true -> a < b -> ~ (forall x, a < x < b -> eval p x = 0).
Proof.
  unfold not_zero. generalize (length (numerators p)). intros steps test ordered. revert p test.
  assert (constant_case : forall p c, trimmed (numerators p) = [c] -> (0 <? c * c)%bigZ = true ->
    eval p ((a + b) / 2) <> 0).
  { intros p c shape square%whole_ltb zero. pose proof (horner_numerators p ((a + b) / 2)) as value.
    rewrite <- horner_trimmed, shape, zero in value. cbn [horner] in value.
    autorewrite with real in square. nra. }
  induction steps as [|steps IH]; intros p test vanishes; cbn [not_zero_within] in test;
    destruct (trimmed (numerators p)) as [|c [|? ?]] eqn:shape; try discriminate test;
    try (apply (constant_case p c shape test), vanishes; lra);
    apply (IH _ test); intros x Hx; apply (flat_slope _ _ _ _ _ _ vanishes Hx), eval_derivative.
Qed.

Lemma poly_rises_strictly p a b : a < b -> not_zero (derivative p) = true ->
  (forall x, a <= x <= b -> 0 <= eval (derivative p) x) -> eval p a < eval p b.
Proof.
  intros. apply rises_unless_flat with (eval (derivative p));
    auto using eval_derivative, not_zero_sound.
Qed.

(* It is positive strictly between the two points. *)
Fixpoint positive_inside (a b : point) (why : reason) (p : poly) : bool :=
  match why with
  | Bernstein => positive_beyond_zero (stretched (low a) (high b) p)
  | FromLeft _ => nonnegative_between a b why p && not_zero (derivative p)
  | FromRight _ => nonnegative_between a b why p && not_zero (derivative (- p)%poly)
  | Cut m before after =>
      has_root m && positive_at m p && positive_inside a m before p && positive_inside m b after p
  end.

Lemma positive_inside_sound why p x : forall a b xa xb, is_at a xa -> is_at b xb ->
  positive_inside a b why p = true -> xa < x < xb -> 0 < eval p x.
Proof.
  induction why as [|slope _|slope _|m before IHbefore after IHafter];
    intros a b xa xb Ha Hb test Hx; pose proof (nonnegative_between_sound _ _ _ _ Ha Hb) as signs.
  - unfold is_at in Ha, Hb.
    destruct (stretched_spec (low a) (high b) p x) as (t & k & _ & Ht & Hk & value); [lra|].
    apply (positive_beyond_zero_sound _ t) in test; [nra | lra].
  - apply andb_prop in test as [[start rises]%andb_prop moves].
    apply Rle_lt_trans with (1 := nonnegative_at_sound _ _ _ start Ha).
    apply poly_rises_strictly; try easy. intros. apply (signs _ _ rises). lra.
  - apply andb_prop in test as [[stop falls]%andb_prop moves].
    apply Rle_lt_trans with (1 := nonnegative_at_sound _ _ _ stop Hb), Ropp_lt_cancel.
    rewrite <- !eval_opp. apply poly_rises_strictly; try easy. intros. apply (signs _ _ falls). lra.
  - apply andb_prop in test as [[[[xm Hm]%has_root_sound here]%andb_prop first]%andb_prop second].
    destruct (Rtotal_order x xm) as [?|[->|?]].
    + apply (IHbefore a m xa xm); easy || lra.
    + eauto using positive_at_sound.
    + apply (IHafter m b xm xb); easy || lra.
Qed.
