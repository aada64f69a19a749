(* The floor bound: every inequality that the coverage obeys bounds the attacker's utility from
   below. The symbols are those of docs/methods/certificates.md. *)

From Coq Require Import PeanoNat Lia Lra.
From ExactAudit Require Import Model.

Definition U (t : target) : R := attacker_unaudited t.
Definition delta (t : target) : R := attacker_unaudited t - attacker_audited t.
Definition B (t : target) : R := defender_unaudited t.
Definition delta_D (t : target) : R := defender_audited t - defender_unaudited t.

Lemma attacker_utility_attack g x p i :
  attacker_utility g x p (Attack i) = U (target_at g i) - p i * (x + delta (target_at g i)).
Proof. unfold attacker_utility, U, delta. ring. Qed.

Lemma defender_utility_attack g x p i :
  defender_utility g x p (Attack i) =
  B (target_at g i) + delta_D (target_at g i) * p i - cost_at g x.
Proof. unfold defender_utility, B, delta_D. ring. Qed.

Lemma sum_le n f h : (forall i, (i < n)%nat -> f i <= h i) -> sum n f <= sum n h.
Proof.
  induction n as [|n IH]; intros below; simpl; [lra|].
  apply Rplus_le_compat; auto.
Qed.

Lemma sum_eq n f h : (forall i, (i < n)%nat -> f i = h i) -> sum n f = sum n h.
Proof. intros same. apply Rle_antisym; apply sum_le; intros i Hi; rewrite same by easy; lra. Qed.

Lemma sum_plus n f h : sum n (fun i => f i + h i) = sum n f + sum n h.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. induction n; simpl; lra. Qed.

Lemma sum_single n t c :
  sum n (fun i => if Nat.eqb i t then c else 0) = if Nat.ltb t n then c else 0.
Proof.
  induction n as [|n IH]; simpl; [easy|]. rewrite IH.
  destruct (Nat.eqb_spec n t), (Nat.ltb_spec t n), (Nat.ltb_spec t (S n)); lra || lia.
Qed.

(* The p at which a target gives the attacker exactly u. In Coq, a quotient by 0 is 0. *)
Definition tight (t : target) (x u : R) : R := (U t - u) / (x + delta t).

Lemma tight_le g x p r i :
  feasible g x p -> best_response g x p r -> (i < size g)%nat -> 0 <= delta (target_at g i) ->
  tight (target_at g i) x (attacker_utility g x p r) <= p i.
Proof.
  intros (Hx & Hp & _) (_ & best) Hi Hdelta.
  specialize (best (Attack i) Hi). specialize (Hp i Hi).
  rewrite attacker_utility_attack in best. unfold tight.
  destruct (Req_dec (x + delta (target_at g i)) 0) as [zero|nonzero].
  - unfold Rdiv. rewrite zero, Rinv_0. lra.
  - apply Rmult_le_reg_r with (x + delta (target_at g i)); [lra|]. field_simplify; lra.
Qed.

Section AnyInequality.
  (* Any inequality alpha . p <= beta with alpha >= 0: the resources, a cap, a budget, or the
     number of auditors who may audit a set of targets. *)
  Variables (g : audit_game) (x : R) (p : nat -> R) (r : response) (alpha : nat -> R) (beta : R).
  Hypothesis is_feasible : feasible g x p.
  Hypothesis is_best : best_response g x p r.
  Hypothesis audits_deter : forall i, (i < size g)%nat -> 0 <= delta (target_at g i).
  Hypothesis weights : forall i, (i < size g)%nat -> 0 <= alpha i.
  Hypothesis obeyed : sum (size g) (fun i => alpha i * p i) <= beta.

  Theorem tight_coverage_obeys :
    sum (size g) (fun i => alpha i * tight (target_at g i) x (attacker_utility g x p r)) <= beta.
  Proof.
    eapply Rle_trans; [|exact obeyed]. apply sum_le. intros i Hi.
    apply Rmult_le_compat_l; auto using tight_le.
  Qed.

  Theorem floor_bound :
    let weight i := alpha i / (x + delta (target_at g i)) in
    0 < sum (size g) weight ->
    (sum (size g) (fun i => weight i * U (target_at g i)) - beta) / sum (size g) weight
      <= attacker_utility g x p r.
  Proof.
    intros weight positive. pose proof tight_coverage_obeys as bound.
    set (u := attacker_utility g x p r) in *.
    rewrite (sum_eq _ _ (fun i => weight i * U (target_at g i) + - u * weight i)) in bound
      by (intros; unfold weight, tight, Rdiv; ring).
    rewrite sum_plus, sum_scale in bound.
    apply Rmult_le_reg_r with (sum (size g) weight); [easy|]. field_simplify; lra.
  Qed.
End AnyInequality.
