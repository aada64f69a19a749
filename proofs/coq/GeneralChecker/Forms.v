(* Forms that are affine in the probabilities p, and whose coefficients are polynomials in x. *)

From ExactAudit Require Export General Totals Checker.Assertions.

Record form := Form { intercept : poly; slopes : list (nat * poly) }.

Definition evaluate (f : form) (x : R) (p : nat -> R) : R :=
  eval (intercept f) x + total (slopes f) (fun t => eval (snd t) x * p (fst t)).

Definition flat (c : poly) : form := Form c [].
Definition zero : form := flat (constant 0).

(* Each target keeps one slope, so that its sign can be tested. *)
Fixpoint merged (new : nat * poly) (terms : list (nat * poly)) : list (nat * poly) :=
  match terms with
  | [] => [new]
  | t :: rest =>
      if Nat.eqb (fst t) (fst new) then (fst t, (snd new + snd t)%poly) :: rest
      else t :: merged new rest
  end.

Definition plus (f h : form) : form :=
  Form (intercept f + intercept h)%poly (fold_right merged (slopes h) (slopes f)).
Definition times (c : poly) (f : form) : form :=
  Form (intercept f * c)%poly (map (fun t => (fst t, (snd t * c)%poly)) (slopes f)).
Definition minus (f h : form) : form := plus f (times (- constant 1)%poly h).
Definition sum_of {A} (l : list A) (f : A -> form) : form :=
  fold_right (fun a => plus (f a)) zero l.

Lemma evaluate_flat c x p : evaluate (flat c) x p = eval c x.
Proof. unfold evaluate. cbn [flat intercept slopes total]. ring. Qed.

Lemma evaluate_zero x p : evaluate zero x p = 0.
Proof. unfold zero. now rewrite evaluate_flat, eval_constant, real_0. Qed.

Lemma evaluate_plus f h x p : evaluate (plus f h) x p = evaluate f x p + evaluate h x p.
Proof.
  unfold evaluate. cbn [plus intercept slopes]. rewrite eval_add.
  set (term := fun t : nat * poly => _ * _).
  assert (one : forall new terms, total (merged new terms) term = term new + total terms term).
  { intros new. induction terms as [|t rest IH]; cbn [merged]; [easy|].
    destruct (Nat.eqb_spec (fst t) (fst new)) as [alike|]; cbn [total]; [|lra].
    unfold term. cbn [fst snd]. rewrite eval_add, alike. ring. }
  induction (slopes f) as [|t rest IH]; cbn [fold_right total]; rewrite ?one; lra.
Qed.

Lemma evaluate_times c f x p : evaluate (times c f) x p = eval c x * evaluate f x p.
Proof.
  unfold evaluate. cbn [times intercept slopes].
  rewrite eval_mul, total_map, Rmult_plus_distr_l, <- total_scale. f_equal; [ring|].
  apply total_eq. intros. cbn [fst snd]. rewrite eval_mul. ring.
Qed.

Lemma evaluate_minus f h x p : evaluate (minus f h) x p = evaluate f x p - evaluate h x p.
Proof. unfold minus. rewrite evaluate_plus, evaluate_times. autorewrite with real. ring. Qed.

Lemma evaluate_sum {A} (l : list A) f x p :
  evaluate (sum_of l f) x p = total l (fun a => evaluate (f a) x p).
Proof.
  induction l as [|a l IH]; [apply evaluate_zero|]. cbn [total]. rewrite <- IH. apply evaluate_plus.
Qed.

#[export] Hint Rewrite evaluate_flat evaluate_zero evaluate_plus evaluate_times
  evaluate_minus : real.

(* c - alpha . p *)
Definition left_of (c : poly) (alpha : list (nat * bigQ)) : form :=
  Form c (map (fun t => (fst t, (- constant (snd t))%poly)) alpha).

Lemma evaluate_left_of c alpha x p :
  evaluate (left_of c alpha) x p = eval c x - total alpha (fun t => real (snd t) * p (fst t)).
Proof.
  unfold evaluate. cbn [left_of intercept slopes].
  induction alpha as [|t rest IH]; cbn [map total fst snd]; autorewrite with real; lra.
Qed.
