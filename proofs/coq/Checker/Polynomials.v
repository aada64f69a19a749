(* Polynomials with rational coefficients. They share one denominator, so that an operation costs
   one greatest common divisor at most. *)

From ExactAudit Require Export Checker.Coefficients.

Record poly := {
  numerators : list bigZ;
  denominator : bigZ;
  denominator_positive : 0 < whole denominator }.

Definition eval (p : poly) (x : R) : R := horner (numerators p) x / whole (denominator p).

Lemma horner_numerators p x : horner (numerators p) x = eval p x * whole (denominator p).
Proof. unfold eval. field. apply Rgt_not_eq, denominator_positive. Qed.

Lemma one_positive : 0 < whole 1.
Proof. rewrite whole_1. lra. Qed.

Definition integers (cs : list bigZ) : poly := Build_poly cs 1 one_positive.

Lemma eval_integers cs x : eval (integers cs) x = horner cs x.
Proof. unfold eval. cbn [integers numerators denominator]. rewrite whole_1. field. Qed.

Definition X : poly := integers [0; 1]%bigZ.

Lemma eval_X x : eval X x = x.
Proof. unfold X. rewrite eval_integers. cbn [horner]. rewrite whole_0, whole_1. ring. Qed.

Lemma constant_positive q : 0 < whole (snd (numerator_and_denominator q)).
Proof. apply numerator_and_denominator_spec. Qed.

Definition constant (q : bigQ) : poly :=
  Build_poly [fst (numerator_and_denominator q)] _ (constant_positive q).

Lemma eval_constant q x : eval (constant q) x = real q.
Proof.
  rewrite (proj2 (numerator_and_denominator_spec q)).
  unfold eval, Rdiv. cbn [constant numerators denominator horner]. ring.
Qed.

Lemma common_positive a b : 0 < whole a -> 0 < whole b -> 0 < whole (a * fst (cofactors a b)).
Proof. intros Ha Hb. rewrite whole_mul. destruct (cofactors_spec a b Ha Hb). nra. Qed.

Definition add (p q : poly) : poly :=
  let factors := cofactors (denominator p) (denominator q) in
  Build_poly (added (scaled (fst factors) (numerators p)) (scaled (snd factors) (numerators q)))
    (denominator p * fst factors)
    (common_positive _ _ (denominator_positive p) (denominator_positive q)).

Lemma eval_add p q x : eval (add p q) x = eval p x + eval q x.
Proof.
  destruct (cofactors_spec _ _ (denominator_positive p) (denominator_positive q)) as [? common].
  pose proof (denominator_positive p).
  unfold eval at 1. cbn [add numerators denominator].
  rewrite horner_added, !horner_scaled, !horner_numerators, whole_mul.
  rewrite (Rmult_comm (whole (snd _))), (Rmult_assoc (eval q x)), <- common. field. lra.
Qed.

Lemma product_positive a b : 0 < whole a -> 0 < whole b -> 0 < whole (a * b).
Proof. rewrite whole_mul. nra. Qed.

(* It is fastest with the shorter polynomial first. *)
Definition mul (p q : poly) : poly :=
  Build_poly (multiplied (numerators p) (numerators q)) _
    (product_positive _ _ (denominator_positive p) (denominator_positive q)).

Lemma eval_mul p q x : eval (mul p q) x = eval p x * eval q x.
Proof.
  unfold eval. cbn [mul numerators denominator]. rewrite horner_multiplied, whole_mul.
  field. split; apply Rgt_not_eq, denominator_positive.
Qed.

Definition opp (p : poly) : poly :=
  Build_poly (map BigZ.opp (numerators p)) _ (denominator_positive p).

Lemma eval_opp p x : eval (opp p) x = - eval p x.
Proof.
  unfold eval, Rdiv. cbn [opp numerators denominator]. rewrite Ropp_mult_distr_l. f_equal.
  induction (numerators p) as [|c cs IH]; cbn [map horner]; rewrite ?IH, ?whole_opp; ring.
Qed.

Definition sub (p q : poly) : poly := add p (opp q).

Lemma eval_sub p q x : eval (sub p q) x = eval p x - eval q x.
Proof. unfold sub. now rewrite eval_add, eval_opp. Qed.

#[export] Hint Rewrite eval_X eval_constant eval_add eval_mul eval_opp eval_sub : real.

Declare Scope poly_scope.
Delimit Scope poly_scope with poly.
Infix "+" := add : poly_scope.
Infix "-" := sub : poly_scope.
Infix "*" := mul : poly_scope.
Notation "- p" := (opp p) : poly_scope.

Definition rationals (cs : list bigQ) : poly :=
  fold_right (fun c rest => constant c + X * rest)%poly (constant 0) cs.

Lemma eval_rationals cs x : eval (rationals cs) x = polynomial (map real cs) x.
Proof.
  induction cs as [|c cs IH]; cbn [rationals fold_right map polynomial]; autorewrite with real;
    [easy | now rewrite <- IH].
Qed.

Definition derivative (p : poly) : poly :=
  Build_poly (differentiated (numerators p)) _ (denominator_positive p).

Lemma eval_derivative p x : derivable_pt_lim (eval p) x (eval (derivative p) x).
Proof. apply derivable_pt_lim_div_scal, horner_differentiated. Qed.

Lemma eval_continuous p : continuity (eval p).
Proof. intros x. apply derivable_continuous_pt. eexists. apply eval_derivative. Qed.

Definition same (p q : poly) : bool :=
  match trimmed (numerators (p - q)%poly) with [] => true | _ => false end.

Lemma same_sound p q x : same p q = true -> eval p x = eval q x.
Proof.
  unfold same. intros zero. apply Rminus_diag_uniq. rewrite <- eval_sub. unfold eval.
  rewrite <- horner_trimmed. destruct (trimmed _); [simpl; lra | easy].
Qed.

(* With k coefficients: the polynomial at n / d, times d^(k - 1); and d^k. *)
Fixpoint homogeneous (cs : list bigZ) (n d : poly) : poly * poly :=
  match cs with
  | [] => (constant 0, constant 1)
  | c :: rest =>
      let (value, power) := homogeneous rest n d in
      (n * value + constant (BigQ.Qz c) * power, d * power)%poly
  end.

(* p at n / d, cleared of its denominator. *)
Definition substituted (p n d : poly) : poly := fst (homogeneous (trimmed (numerators p)) n d).

Lemma eval_substituted p n d x : 0 < eval d x ->
  exists k, 0 < k /\ eval (substituted p n d) x = k * eval p (eval n x / eval d x).
Proof.
  intros positive. set (y := eval n x / eval d x).
  assert (invariant : forall cs, let (value, power) := homogeneous cs n d in
    0 < eval power x /\ eval value x = eval power x / eval d x * horner cs y).
  { induction cs as [|c cs IH]; cbn [homogeneous horner].
    - autorewrite with real. lra.
    - destruct (homogeneous cs n d) as [value power], IH as [? IH]. autorewrite with real.
      rewrite IH. split; [nra | unfold y; field; lra]. }
  unfold substituted. specialize (invariant (trimmed (numerators p))).
  destruct (homogeneous _ n d) as [value power], invariant as [? invariant]. cbn [fst].
  exists (eval power x / eval d x * whole (denominator p)). split.
  - apply Rmult_lt_0_compat; [now apply Rdiv_lt_0_compat | apply denominator_positive].
  - rewrite invariant, horner_trimmed, horner_numerators. ring.
Qed.
