(* Rational functions of x. Nothing is cancelled, so each test sees to a positive denominator. *)

From ExactAudit Require Export Checker.Signs.

Record fraction := Fraction { top : poly; bottom : poly }.

Definition value (f : fraction) (x : R) : R := eval (top f) x / eval (bottom f) x.

Lemma eval_top f x : 0 < eval (bottom f) x -> eval (top f) x = value f x * eval (bottom f) x.
Proof. intros. unfold value. field. lra. Qed.

Definition over_one (p : poly) : fraction := Fraction p (constant 1).

Lemma value_over_one p x : value (over_one p) x = eval p x.
Proof. unfold value. cbn [over_one top bottom]. autorewrite with real. field. Qed.

Lemma bottom_over_one p x : eval (bottom (over_one p)) x = 1.
Proof. cbn [over_one bottom]. now autorewrite with real. Qed.

#[export] Hint Rewrite value_over_one bottom_over_one : real.

(* The numerator of f - p. *)
Definition excess (f : fraction) (p : poly) : poly := (top f - p * bottom f)%poly.

Lemma eval_excess f p x : 0 < eval (bottom f) x ->
  eval (excess f p) x = (value f x - eval p x) * eval (bottom f) x.
Proof. intros positive. unfold excess. rewrite eval_sub, eval_mul, eval_top by easy. ring. Qed.

(* The numerator of f - h. The products are long, and are spared if the two are the same. *)
Definition difference (f h : fraction) : poly :=
  if same (top f) (top h) && same (bottom f) (bottom h) then constant 0
  else (top f * bottom h - top h * bottom f)%poly.

Lemma eval_difference f h x :
  eval (difference f h) x = eval (top f) x * eval (bottom h) x - eval (top h) x * eval (bottom f) x.
Proof.
  unfold difference. destruct (_ && _) eqn:alike; autorewrite with real; [|easy].
  apply andb_prop in alike as [tops bottoms].
  rewrite (same_sound _ _ x tops), (same_sound _ _ x bottoms). ring.
Qed.

Definition at_least_at (a : point) (f : fraction) (p : poly) : bool :=
  nonnegative_at a (excess f p).
Definition at_most_at (a : point) (f : fraction) (p : poly) : bool :=
  nonnegative_at a (- excess f p)%poly.

Lemma at_least_at_sound a f p x :
  at_least_at a f p = true -> is_at a x -> 0 < eval (bottom f) x -> eval p x <= value f x.
Proof.
  intros test Hx positive. apply (nonnegative_at_sound _ _ x) in test; [|easy].
  rewrite eval_excess in test by easy. nra.
Qed.

Lemma at_most_at_sound a f p x :
  at_most_at a f p = true -> is_at a x -> 0 < eval (bottom f) x -> value f x <= eval p x.
Proof.
  intros test Hx positive. apply (nonnegative_at_sound _ _ x) in test; [|easy].
  rewrite eval_opp, eval_excess in test by easy. nra.
Qed.

Definition within (a : point) (f : fraction) (least most : bigQ) : bool :=
  positive_at a (bottom f) && at_least_at a f (constant least) && at_most_at a f (constant most).

Lemma within_sound a f least most x : within a f least most = true -> is_at a x ->
  0 < eval (bottom f) x /\ real least <= value f x <= real most.
Proof.
  unfold within. intros test Hx. passed.
  rewrite <- (eval_constant least x), <- (eval_constant most x).
  eauto 8 using positive_at_sound, at_least_at_sound, at_most_at_sound.
Qed.

Definition negated (f : fraction) : fraction := Fraction (- top f)%poly (bottom f).

Lemma value_negated f x : value (negated f) x = - value f x.
Proof. unfold value, Rdiv. cbn [negated top bottom]. rewrite eval_opp. ring. Qed.

(* The numerator of the derivative. *)
Definition trend (f : fraction) : poly :=
  (derivative (top f) * bottom f - derivative (bottom f) * top f)%poly.

Lemma trend_slope f x : 0 < eval (bottom f) x /\ 0 <= eval (trend f) x ->
  let slope := eval (trend f) x / (eval (bottom f) x)² in
  derivable_pt_lim (value f) x slope /\ 0 <= slope.
Proof.
  intros [positive slope]. split.
  - unfold trend. autorewrite with real.
    apply (derivable_pt_lim_div (eval (top f)) (eval (bottom f))); try apply eval_derivative. lra.
  - apply Rle_mult_inv_pos; [easy | unfold Rsqr; nra].
Qed.

Lemma fraction_rises f a b : a < b ->
  (forall x, a <= x <= b -> 0 < eval (bottom f) x /\ 0 <= eval (trend f) x) ->
  value f a <= value f b /\ (not_zero (trend f) = true -> value f a < value f b).
Proof.
  intros ordered signs. pose proof (fun x Hx => trend_slope f x (signs x Hx)) as slopes. split.
  - pose proof (rises_at_rate 0 _ _ a b (Rlt_le _ _ ordered) slopes). lra.
  - intros moves. apply (rises_unless_flat _ _ a b ordered slopes). intros flat.
    apply (not_zero_sound _ a b moves ordered). intros x Hx. destruct (signs x) as [? _]; [lra|].
    specialize (flat x Hx). apply (f_equal (Rmult (eval (bottom f) x)²)) in flat.
    unfold Rsqr in flat. field_simplify in flat; lra.
Qed.
