(* Rational numbers as a game or a theorem writes them. *)

From ExactAudit Require Export Checker.Polynomials.

(* The three ways in which Coq reads a real number that is written out: 3, 0.25 and 1/3. *)
Inductive literal := Whole (z : Z) | Decimal (q : QArith_base.Q) | Over (a b : literal).

Fixpoint meaning (l : literal) : R :=
  match l with Whole z => IZR z | Decimal q => Q2R q | Over a b => meaning a / meaning b end.

Fixpoint exact (l : literal) : bigQ :=
  match l with
  | Whole z => BigQ.Qz (BigZ.of_Z z)
  | Decimal q => BigQ.red (BigQ.of_Q q)
  | Over a b => BigQ.red (exact a / exact b)
  end.

Lemma real_exact l : real (exact l) = meaning l.
Proof.
  induction l; cbn [exact meaning]; autorewrite with real; [|congruence..].
  unfold whole. now rewrite BigZ.spec_of_Z.
Qed.

#[export] Hint Rewrite real_exact : real.

Definition exact_polynomial (cs : list literal) : poly := rationals (map exact cs).

Lemma eval_exact_polynomial cs x : eval (exact_polynomial cs) x = polynomial (map meaning cs) x.
Proof.
  unfold exact_polynomial. rewrite eval_rationals, map_map. f_equal. apply map_ext, real_exact.
Qed.
