(* The checker computes with Bignums' integers and rationals. This file says which real numbers
   they stand for, and is the only one that knows their specification. *)

From Coq Require Export Bool PeanoNat Compare_dec Lia Lra.
From Coq Require Import ZArith QArith Qreals RMicromega.
From Bignums Require Export BigZ BigQ.
From Coq Require Export String Reals List.
From ExactAudit Require Model.
Export ListNotations Model(polynomial, irrational).
Open Scope R_scope.

Definition whole (z : bigZ) : R := IZR (BigZ.to_Z z).
Definition real (q : bigQ) : R := Q2R (BigQ.to_Q q).

Lemma whole_0 : whole 0 = 0. Proof. reflexivity. Qed.
Lemma whole_1 : whole 1 = 1. Proof. reflexivity. Qed.
Lemma whole_add a b : whole (a + b) = whole a + whole b.
Proof. unfold whole. now rewrite BigZ.spec_add, plus_IZR. Qed.
Lemma whole_mul a b : whole (a * b) = whole a * whole b.
Proof. unfold whole. now rewrite BigZ.spec_mul, mult_IZR. Qed.
Lemma whole_opp a : whole (- a) = - whole a.
Proof. unfold whole. now rewrite BigZ.spec_opp, opp_IZR. Qed.

Lemma whole_eqb a b : (a =? b)%bigZ = true -> whole a = whole b.
Proof. unfold whole. rewrite BigZ.spec_eqb, Z.eqb_eq. now intros ->. Qed.
Lemma whole_leb a b : (a <=? b)%bigZ = true -> whole a <= whole b.
Proof. rewrite BigZ.spec_leb, Z.leb_le. apply IZR_le. Qed.
Lemma whole_ltb a b : (a <? b)%bigZ = true -> whole a < whole b.
Proof. rewrite BigZ.spec_ltb, Z.ltb_lt. apply IZR_lt. Qed.

(* The least factors that take a and b to a common multiple. *)
Definition cofactors (a b : bigZ) : bigZ * bigZ :=
  let common := BigZ.gcd a b in (b / common, a / common)%bigZ.

Lemma cofactors_spec a b : 0 < whole a -> 0 < whole b ->
  0 < whole (fst (cofactors a b)) /\
  whole a * whole (fst (cofactors a b)) = whole b * whole (snd (cofactors a b)).
Proof.
  unfold whole, cofactors. cbn [fst snd]. rewrite !BigZ.spec_div, BigZ.spec_gcd, <- !mult_IZR.
  generalize (BigZ.to_Z a) (BigZ.to_Z b). intros m n Hm%lt_IZR Hn%lt_IZR.
  destruct (Z.gcd_divide_l m n) as [m' Em], (Z.gcd_divide_r m n) as [n' En].
  pose proof (Z.gcd_nonneg m n). set (common := Z.gcd m n) in *. clearbody common. subst m n.
  rewrite !Z.div_mul by nia. split; [apply IZR_lt; nia | f_equal; ring].
Qed.

Lemma real_whole z : real (BigQ.Qz z) = whole z.
Proof. unfold real, whole, Q2R. simpl. field. Qed.
Lemma real_0 : real 0 = 0. Proof. exact (real_whole 0). Qed.
Lemma real_1 : real 1 = 1. Proof. exact (real_whole 1). Qed.
Lemma real_add a b : real (a + b) = real a + real b.
Proof. unfold real. rewrite <- Q2R_plus. apply Qeq_eqR, BigQ.spec_add. Qed.
Lemma real_sub a b : real (a - b) = real a - real b.
Proof. unfold real. rewrite <- Q2R_minus. apply Qeq_eqR, BigQ.spec_sub. Qed.
Lemma real_mul a b : real (a * b) = real a * real b.
Proof. unfold real. rewrite <- Q2R_mult. apply Qeq_eqR, BigQ.spec_mul. Qed.
Lemma real_red a : real (BigQ.red a) = real a.
Proof. apply Qeq_eqR, BigQ.spec_red. Qed.
Lemma real_of_Q q : real (BigQ.of_Q q) = Q2R q.
Proof. apply Qeq_eqR, BigQ.spec_of_Q. Qed.

Lemma real_div a b : real (a / b) = real a / real b.
Proof.
  unfold real. rewrite (Qeq_eqR _ _ (BigQ.spec_div a b)).
  destruct (Qeq_dec (BigQ.to_Q b) 0) as [zero|nonzero]; [|now apply Q2R_div].
  rewrite (Qeq_eqR _ _ zero), (Qeq_eqR _ 0) by (rewrite zero; apply Qmult_0_r).
  unfold Rdiv. rewrite RMicromega.Q2R_0, Rinv_0. ring.
Qed.

#[export] Hint Rewrite whole_0 whole_1 whole_add whole_mul whole_opp real_whole real_0 real_1
  real_add real_sub real_mul real_div real_red real_of_Q : real.

Definition less (a b : bigQ) : bool := match BigQ.compare a b with Lt => true | _ => false end.
Definition at_most (a b : bigQ) : bool := negb (less b a).
Definition equal (a b : bigQ) : bool := at_most a b && at_most b a.

Lemma less_spec a b : BoolSpec (real a < real b) (real b <= real a) (less a b).
Proof.
  unfold less. rewrite BigQ.spec_compare.
  destruct (Qcompare_spec (BigQ.to_Q a) (BigQ.to_Q b)) as [H|H|H]; constructor.
  - right. symmetry. now apply Qeq_eqR.
  - now apply Qlt_Rlt.
  - left. now apply Qlt_Rlt.
Qed.

Lemma less_sound a b : less a b = true -> real a < real b.
Proof. now destruct (less_spec a b). Qed.
Lemma at_most_sound a b : at_most a b = true -> real a <= real b.
Proof. unfold at_most. now destruct (less_spec b a). Qed.
Lemma equal_sound a b : equal a b = true -> real a = real b.
Proof. intros [?%at_most_sound ?%at_most_sound]%andb_prop. lra. Qed.

(* Bignums reads n # 0 as 0. *)
Definition numerator_and_denominator (q : bigQ) : bigZ * bigZ :=
  match q with
  | BigQ.Qz n => (n, 1)%bigZ
  | BigQ.Qq n d => if (d =? 0)%bigN then (0, 1)%bigZ else (n, BigZ.Pos d)
  end.

Lemma numerator_and_denominator_spec q :
  let parts := numerator_and_denominator q in
  0 < whole (snd parts) /\ real q = whole (fst parts) / whole (snd parts).
Proof.
  destruct q as [n|n d]; cbn [numerator_and_denominator].
  - cbn [fst snd]. autorewrite with real. lra.
  - unfold real, BigQ.to_Q. change BigN.zero with 0%bigN.
    destruct (d =? 0)%bigN eqn:zero; cbn [fst snd].
    + rewrite RMicromega.Q2R_0. autorewrite with real. lra.
    + rewrite BigN.spec_eqb in zero. apply Z.eqb_neq in zero. change (BigN.to_Z 0) with 0%Z in zero.
      pose proof (BigN.spec_pos d). unfold whole, Q2R. cbn [Qnum Qden BigZ.to_Z].
      rewrite Z2Pos.id by lia. split; [apply IZR_lt; lia | easy].
Qed.

(* Unlike ||, this does not compute its right side if the left is true. *)
Notation "a 'or_else' b" := (if a then true else b) (at level 51, right associativity).

Lemma or_else_true (a b : bool) : (a or_else b) = true -> a = true \/ b = true.
Proof. destruct a; auto. Qed.

(* Splits the hypotheses that a conjunction of tests passed, and reads comparisons as real. *)
Ltac passed :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  | H : less _ _ = true |- _ => apply less_sound in H; autorewrite with real in H
  | H : at_most _ _ = true |- _ => apply at_most_sound in H; autorewrite with real in H
  | H : equal _ _ = true |- _ => apply equal_sound in H; autorewrite with real in H
  end.
