(** The hypotheses of the theory can be met: a game of the paper, and one of its candidates. *)

From Coq Require Import Lra Lia Permutation.
From ExactAudit Require Import Theory.Algorithm.

Definition two_targets := {|
  targets := [Target "t1" (-1) (-2) (1 / 2) 1; Target "t2" 1 0 (1 / 4) (3 / 4)];
  cost := [1 / 4]; dummy_target := false; resources := 1; max_punishment := 1 |}.

Ltac evaluate := cbv - [Rplus Rminus Rmult Rdiv Ropp Rinv Rle Rlt IZR lt].

Example is_a_paper_game : paper_game two_targets.
Proof.
  split; try easy.
  - cbv. lia.
  - intros [| [| i]]; evaluate; lra || lia.
  - intros [| [| i]]; evaluate; lra || lia.
  - constructor; [lra | easy].
  - constructor. lra.
Qed.

Example is_a_ranking : ranking two_targets 1 [O].
Proof.
  split; [apply perm_swap |]. intros j k Hj Hk. cbv in Hk. replace j with k by lia. apply Rle_refl.
Qed.

(** With t2 attacked, x = 1 is feasible in R_{n,1} and gives p_n = 5/12. *)
Example is_feasible : feas two_targets 1 [O] 1 1 /\ F two_targets 1 [O] 1 1 = 5 / 12.
Proof. evaluate. repeat split; try lra; lia || easy. Qed.
