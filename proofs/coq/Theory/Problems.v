(** The symbols of the paper, the games that the theory covers, and the problems P_n. *)

From Coq Require Import Lra Lia.
From ExactAudit Require Export Model Theory.Sums.

Definition U g i := attacker_unaudited (target_at g i).
Definition Delta g i := U g i - attacker_audited (target_at g i).
Definition B g i := defender_unaudited (target_at g i).
Definition Delta_D g i := defender_audited (target_at g i) - B g i.

(** Any resources, any cost, any largest punishment, with a dummy target or without. *)
Record legal (g : audit_game) : Prop := {
  some_target : (0 < size g)%nat;
  some_resources : 0 < resources g;
  some_punishment : 0 <= max_punishment g;
  Delta_nonnegative : forall i, (i < size g)%nat -> 0 <= Delta g i;
  Delta_D_nonnegative : forall i, (i < size g)%nat -> 0 <= Delta_D g i }.

(** The games of the paper: those that [outside_the_paper] in paper/scope.py lets pass. *)
Record paper_game (g : audit_game) : Prop := {
  paper_targets : (0 < size g)%nat;
  one_resource : resources g = 1;
  unit_punishment : max_punishment g = 1;
  Delta_positive : forall i, (i < size g)%nat -> 0 < Delta g i;
  Delta_D_positive : forall i, (i < size g)%nat -> 0 < Delta_D g i;
  cost_nonnegative : Forall (fun c => 0 <= c) (cost g);
  cost_not_zero : Exists (fun c => 0 < c) (cost g) }.

(** The constraints of P_r: the strategy is feasible, and r is a best response to it. *)
Definition outcome g x p r := feasible g x p /\ best_response g x p r.

(** An optimum of P_r. *)
Definition solves g x p r :=
  outcome g x p r /\
  forall x' p', outcome g x' p' r -> defender_utility g x' p' r <= defender_utility g x p r.

(** No response gives the attacker more than v. *)
Definition holds g x p v := forall r, allowed g r -> attacker_utility g x p r <= v.

(** What a response gives the attacker if it is not audited. *)
Definition unaudited g r := match r with Attack i => U g i | Abstain => 0 end.

(** The paper's p_n. *)
Definition chance (p : nat -> R) r := match r with Attack i => p i | Abstain => 0 end.

(** The defender's utility, which depends on p through p_n alone. *)
Definition value g r x p_n :=
  match r with Attack i => B g i + Delta_D g i * p_n | Abstain => 0 end - cost_at g x.

Lemma attack_gives g x p i : attacker_utility g x p (Attack i) = U g i - p i * (x + Delta g i).
Proof. unfold Delta, U. simpl. ring. Qed.

Lemma defender_gets g x p r : defender_utility g x p r = value g r x (chance p r).
Proof. destruct r; unfold value, Delta_D, B; simpl; ring. Qed.

Lemma holds_target g x p v i :
  holds g x p v -> (i < size g)%nat -> U g i - p i * (x + Delta g i) <= v.
Proof. intros H Hi. rewrite <- attack_gives. now apply H. Qed.

Lemma optimal_solves g x p r : optimal g x p r -> solves g x p r.
Proof. intros (F & R & best). split; [now split |]. intros x' p' [? ?]. auto. Qed.

Lemma paper_game_legal g : paper_game g -> legal g.
Proof. intros []. split; auto using Rlt_le; lra. Qed.

Lemma polynomial_rises c x y :
  Forall (fun a => 0 <= a) c -> 0 <= x <= y -> 0 <= polynomial c x <= polynomial c y.
Proof. intros H Hx. induction H; simpl; nra. Qed.

Lemma polynomial_positive c x :
  Forall (fun a => 0 <= a) c -> Exists (fun a => 0 < a) c -> 0 < x -> 0 < polynomial c x.
Proof.
  intros H E Hx. induction E as [a c | a c E IH]; inversion_clear H as [| ? ? ? rest]; simpl.
  - pose proof (polynomial_rises c x x rest). nra.
  - specialize (IH rest). nra.
Qed.

Lemma cost_rises g x y : paper_game g -> 0 <= x < y -> cost_at g x < cost_at g y.
Proof.
  intros [_ _ _ _ _ signs some] H. unfold cost_at.
  pose proof (polynomial_rises _ x y signs ltac:(lra)).
  pose proof (polynomial_positive _ y signs some ltac:(lra)). nra.
Qed.
