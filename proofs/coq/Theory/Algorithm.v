(** The corrected algorithm is exact: the best of all its candidates is an optimum of the game. *)

From Coq Require Import Lra Lia.
From ExactAudit Require Export Theory.Candidates Theory.Existence.

Section Algorithm.
  Variable g : audit_game.
  Local Notation n := (size g).

  (** [deterrence]: the resources that are left once no target gives the attacker more than 0. *)
  Definition deterrence x :=
    1 - sum n (fun i => if Rlt_dec 0 (U g i) then U g i / (x + Delta g i) else 0).

  (** Below this x, some target tempts the attacker even if it is sure to be audited. *)
  Definition least_fine := Rmax 0 (highest n (fun i => U g i - Delta g i)).

  (** [least_deterring], the one candidate for P_0. *)
  Definition least_deterring x :=
    least_fine <= 1 /\
    ((0 <= deterrence least_fine /\ x = least_fine) \/
     (deterrence least_fine < 0 /\ 0 < x <= 1 /\ deterrence x = 0 /\
      forall y, 0 < y < x -> deterrence y <> 0)).

  (** For each attacked target, the others in the order that the algorithm sorts them. *)
  Variable others : nat -> list nat.

  (** All that [solve_each] compares: a response, x and p_n. *)
  Inductive answer : response -> R -> R -> Prop :=
  | abstention x : dummy_target g = true -> least_deterring x -> answer Abstain x 0
  | APX_SOLVE t x p_n : (t < n)%nat -> candidate g t (others t) x p_n -> answer (Attack t) x p_n.

  Hypothesis is_paper : paper_game g.
  Hypothesis sorted : forall t, (t < n)%nat -> ranking g t (others t).
  Let is_legal := paper_game_legal g is_paper.

  Lemma deterrence_is_rest x : deterrence x = 1 - sum n (least_coverage g x 0).
  Proof.
    unfold deterrence, least_coverage. f_equal. apply sum_eq. intros. now rewrite Rminus_0_r.
  Qed.

  Lemma short_before_root x y : deterrence x = 0 -> 0 <= y < x -> deterrence y < 0.
  Proof.
    unfold deterrence. intros zero Hy.
    assert (falls : forall i, (i < n)%nat -> 0 < U g i ->
      U g i / (x + Delta g i) < U g i / (y + Delta g i)).
    { intros i Hi%(Delta_positive g is_paper) ?.
      apply Rmult_lt_compat_l, Rinv_lt_contravar; nra. }
    apply Rminus_diag_uniq in zero.
    edestruct (positive_term n) as (j & Hj & tempting); [rewrite <- zero; lra |].
    apply Rlt_minus. rewrite zero at 1.
    apply sum_lt with j; [intros i Hi | easy | cbv beta in tempting];
      (destruct Rlt_dec; [auto using Rlt_le | lra]).
  Qed.

  Lemma deterring_optimum x p : solves g x p Abstain -> least_deterring x.
  Proof.
    intros S. pose proof S as [[Fp [_ H]] _].
    destruct (feasible_bounds g is_paper x p Fp) as [Hx total].
    assert (0 <= least_fine) by apply Rmax_l.
    assert (enough_fine : least_fine <= x).
    { apply Rmax_lub; [lra |].
      destruct (highest_attained n (fun i => U g i - Delta g i)) as (i & Hi & ->);
        [apply is_paper |].
      pose proof (floor_bound g is_legal x p 0 _ Fp H (cap_floor g x i Hi)). lra. }
    split; [lra |]. destruct enough_fine as [more | ->]; [right | left; split; [| easy]].
    - assert (zero : deterrence x = 0).
      { rewrite deterrence_is_rest, <- (sum_eq n p); [apply (lemma_9 g is_paper x p _ S); lra |].
        intros i Hi. apply (optimum_is_least g is_paper x p _ i S); [lra | easy]. }
      pose proof (fun y => short_before_root x y zero) as short.
      repeat split; try lra; [apply short; lra |]. intros y Hy. apply Rlt_not_eq, short. lra.
    - rewrite deterrence_is_rest. enough (sum n (least_coverage g x 0) <= sum n p) by lra.
      apply sum_le. intros. now apply least_coverage_least.
  Qed.

  (** Every answer is a strategy with that best response. *)
  Theorem answer_is_feasible r x p_n :
    answer r x p_n -> exists p, outcome g x p r /\ chance p r = p_n.
  Proof.
    intros [y dummy [in_range deters] | t y q Ht found].
    - exists (least_coverage g y 0). split; [| easy]. assert (0 <= least_fine) by apply Rmax_l.
      assert (0 <= y <= 1 /\ 0 <= deterrence y) as [Hy rest]
        by (destruct deters as [[? ->] | ?]; lra).
      rewrite deterrence_is_rest in rest. apply affordable_outcome; simpl; auto; lra.
    - apply (candidate_is_feasible g t (others t)); auto.
  Qed.

  (** Every optimum of the game is among the answers. *)
  Theorem optimum_is_answer x p r : optimal g x p r -> answer r x (chance p r).
  Proof.
    intros S%optimal_solves. assert (Hr : allowed g r) by apply S. destruct r as [t |].
    - apply APX_SOLVE, optimum_is_candidate; auto.
    - apply abstention, (deterring_optimum x p); auto.
  Qed.

  (** Some answer is the best, and any best answer is an optimum of the game. *)
  Theorem best_answer_is_optimal :
    let best r x p_n :=
      answer r x p_n /\ forall s y q_n, answer s y q_n -> value g s y q_n <= value g r x p_n in
    (exists r x p_n, best r x p_n) /\
    forall r x p_n, best r x p_n -> exists p, optimal g x p r /\ chance p r = p_n.
  Proof.
    intros best. destruct (an_optimum_exists g is_legal) as (x0 & p0 & r0 & optimum).
    pose proof (optimum_is_answer _ _ _ optimum) as found. destruct optimum as (_ & _ & top). split.
    - exists r0, x0, (chance p0 r0). split; [easy |].
      intros s y q_n (q & [? ?] & <-)%answer_is_feasible. rewrite <- !defender_gets. auto.
    - intros r x p_n [(p & [? ?] & <-)%answer_is_feasible leads]. exists p.
      split; [split; [| split] |]; try easy. intros y q s ? ?.
      apply leads in found. rewrite <- !defender_gets in found. eapply Rle_trans; eauto.
  Qed.

  (** Theorem 1's guarantee. Round each answer's x up to [prec] places, and solve its linear program
      there. A strategy that is as good as each of these is within epsilon of the optimum. *)
  Theorem theorem_1 epsilon y q s :
    0 < epsilon ->
    (forall r x p_n, answer r x p_n -> exists x', rounded g epsilon r x x' /\
       forall p', outcome g x' p' r -> defender_utility g x' p' r <= defender_utility g y q s) ->
    forall x p r, outcome g x p r -> defender_utility g x p r <= defender_utility g y q s + epsilon.
  Proof.
    intros positive compared x p r [F best].
    destruct (an_optimum_exists g is_legal) as (x0 & p0 & r0 & optimum).
    destruct (compared _ _ _ (optimum_is_answer _ _ _ optimum)) as (x' & close & beaten).
    destruct optimum as (F0 & best0 & top). specialize (top x p r F best).
    destruct (prec_is_enough g is_paper epsilon x0 x' p0 r0) as (p' & ?%beaten & ?); try easy. lra.
  Qed.
End Algorithm.
