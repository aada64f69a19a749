(** The subproblems Q_{n,i} and R_{n,i} of P_n, the function F_i, and Lemma 4.

    The attacked target, the paper's n, is t. The others are (1) to (n-1), by ascending delta.
    Equal deltas are allowed. All sums run over (i) to (n-1), which corrects the paper. *)

From Coq Require Import Lra Lia Permutation Sorted.
From ExactAudit Require Export Theory.Lemmas.

Section Subproblems.
  Variables (g : audit_game) (t : nat) (others : list nat).
  Local Notation n := (size g).

  (** Target (j). We let (0) be t itself. *)
  Definition ranked j := nth j (t :: others) O.
  Definition delta_ j := delta g (ranked j) t.
  Definition Delta_ j := Delta g (ranked j).

  Record ranking : Prop := {
    each_once : Permutation (t :: others) (seq 0 n);
    ascending : forall j k, (1 <= j <= k)%nat -> (k < n)%nat -> delta_ j <= delta_ k }.

  Definition sum_from i (f : nat -> R) := sum n (fun j => if le_dec i j then f j else 0).

  Definition height x p_n := p_n * (x + Delta g t).

  (** The constraints that Q_{n,i} and R_{n,i} share. They have the same objective too. *)
  Definition in_region i x p_n :=
    0 <= height x p_n + delta_ i /\
    ((2 <= i)%nat -> height x p_n + delta_ (i - 1) < 0) /\
    0 <= p_n < 1 /\ 0 < x <= 1.

  (** [p j] is the paper's p_(j). *)
  Definition Q_feasible i x p_n (p : nat -> R) :=
    in_region i x p_n /\
    (forall j, (i <= j < n)%nat ->
       height x p_n + delta_ j = p j * (x + Delta_ j) /\
       0 <= p j <= 1 /\ (delta_ i < delta_ j -> 0 < p j)) /\
    sum_from i p = 1 - p_n.

  Definition numerator i x := 1 - sum_from i (fun j => delta_ j / (x + Delta_ j)).
  Definition denominator i x := 1 + sum_from i (fun j => (x + Delta g t) / (x + Delta_ j)).
  Definition F i x := numerator i x / denominator i x.

  Definition R_feasible i x p_n := in_region i x p_n /\ p_n * denominator i x = numerator i x.

  (** The p_(j) that makes its constraint tight. *)
  Definition tight_coverage x p_n j := (height x p_n + delta_ j) / (x + Delta_ j).

  Lemma sum_from_eq i f h :
    (forall j, (i <= j < n)%nat -> f j = h j) -> sum_from i f = sum_from i h.
  Proof. intros H. apply sum_eq. intros j Hj. destruct le_dec; auto. Qed.

  Lemma sum_from_nonnegative i f : (forall j, (i <= j < n)%nat -> 0 <= f j) -> 0 <= sum_from i f.
  Proof. intros H. apply sum_nonnegative. intros j Hj. destruct le_dec; [auto | lra]. Qed.

  Lemma budget_equation i x p_n :
    sum_from i (tight_coverage x p_n) = 1 - p_n <-> p_n * denominator i x = numerator i x.
  Proof.
    enough (sum_from i (tight_coverage x p_n) = p_n * (denominator i x - 1) + (1 - numerator i x))
      by lra.
    unfold denominator, numerator. ring_simplify. unfold sum_from. rewrite <- sum_linear.
    apply sum_eq. intros j _. unfold tight_coverage, height, Rdiv. destruct le_dec; ring.
  Qed.

  Hypothesis is_paper : paper_game g.
  Hypothesis is_ranking : ranking.

  Lemma ranked_in_range j : (j < n)%nat -> (ranked j < n)%nat.
  Proof.
    intros Hj. pose proof (each_once is_ranking) as P.
    enough (In (ranked j) (seq 0 n)) as H%in_seq by lia.
    apply (Permutation_in _ P), nth_In. now rewrite (Permutation_length P), seq_length.
  Qed.

  Lemma has_rank k : (k < n)%nat -> exists j, (j < n)%nat /\ ranked j = k.
  Proof.
    intros Hk. pose proof (each_once is_ranking) as P.
    rewrite <- (seq_length n 0), <- (Permutation_length P). apply In_nth.
    apply (Permutation_in _ (Permutation_sym P)), in_seq. lia.
  Qed.

  Lemma attacked_in_range : (t < n)%nat.
  Proof. apply (ranked_in_range O), is_paper. Qed.

  Lemma Delta_t_positive : 0 < Delta g t.
  Proof. apply is_paper, attacked_in_range. Qed.

  Lemma Delta_j_positive j : (j < n)%nat -> 0 < Delta_ j.
  Proof. intros. now apply is_paper, ranked_in_range. Qed.

  Lemma sum_by_rank p : sum n p = p t + sum_from 1 (fun j => p (ranked j)).
  Proof.
    rewrite <- (sum_reordered n p _ (each_once is_ranking)). unfold sum_from.
    rewrite (sum_eq n (fun j => if le_dec 1 j then _ else _) (update (fun j => p (ranked j)) 0 0)).
    - rewrite sum_update by apply is_paper. change (ranked 0) with t. unfold ranked. lra.
    - intros [| j] _; unfold update; destruct le_dec, Nat.eq_dec; easy || lia.
  Qed.

  Lemma denominator_ge_1 i x : 0 <= x -> 1 <= denominator i x.
  Proof.
    intros Hx. unfold denominator. rewrite <- (Rplus_0_r 1) at 1.
    apply Rplus_le_compat_l, sum_from_nonnegative. intros j [_ Hj%Delta_j_positive].
    pose proof Delta_t_positive. apply le_quotient; lra.
  Qed.

  (** R's equality says just that p_n = F_i(x). *)
  Lemma on_curve i x p_n : 0 <= x -> p_n * denominator i x = numerator i x <-> p_n = F i x.
  Proof.
    intros Hx. pose proof (denominator_ge_1 i x Hx). unfold F.
    split; [intros <- | intros ->]; field; lra.
  Qed.

  Lemma tight_coverage_nonnegative i x p_n j :
    (1 <= i)%nat -> in_region i x p_n -> (i <= j < n)%nat -> 0 <= tight_coverage x p_n j.
  Proof.
    intros Hi (lower & _ & _ & Hx) Hj. pose proof (Delta_j_positive j ltac:(lia)).
    pose proof (ascending is_ranking i j ltac:(lia) ltac:(lia)). apply le_quotient; lra.
  Qed.

  (** Lemma 4: the two subproblems admit the same x and p_n. *)
  Theorem lemma_4 i x p_n : (1 <= i)%nat -> (exists p, Q_feasible i x p_n p) <-> R_feasible i x p_n.
  Proof.
    intros Hi. unfold R_feasible. rewrite <- budget_equation. split.
    - intros (p & region & constraints & <-). split; [easy |]. apply sum_from_eq. intros j Hj.
      unfold tight_coverage. rewrite (proj1 (constraints j Hj)).
      pose proof (Delta_j_positive j ltac:(lia)). destruct region. field. lra.
    - intros [region total]. exists (tight_coverage x p_n). split; [easy | split; [| easy]].
      intros j Hj. pose proof (Delta_j_positive j ltac:(lia)).
      pose proof (fun j => tight_coverage_nonnegative i x p_n j Hi region) as nonnegative.
      assert (tight_coverage x p_n j <= sum_from i (tight_coverage x p_n)).
      { eapply Rle_trans; [| apply (term_le_sum n _ j); [intros k Hk | lia]]; cbv beta;
          destruct le_dec; lia || lra || auto. }
      destruct region as (? & _ & ? & ?). repeat split; auto; try lra; unfold tight_coverage.
      + field. lra.
      + intros. apply Rdiv_lt_0_compat; lra.
  Qed.

  (** F_i and F_{i+1} meet the boundary between their regions at the same x, and agree there. *)
  Theorem continuous_across_boundary i x p_n :
    0 <= x -> height x p_n + delta_ i = 0 -> p_n = F i x <-> p_n = F (S i) x.
  Proof.
    intros Hx boundary. rewrite <- !on_curve, <- !budget_equation by easy.
    replace (sum_from (S i) _) with (sum_from i (tight_coverage x p_n)); [easy |].
    apply sum_eq. intros j _. do 2 destruct le_dec; try easy; try lia.
    replace j with i by lia. unfold tight_coverage. rewrite boundary. lra.
  Qed.

  (** The least coverage, at the level that p_n gives the attacker, is tight from (i) on. *)
  Lemma coverage_in_region i x p_n :
    (1 <= i < n)%nat -> in_region i x p_n ->
    let p := least_coverage g x (U g t - height x p_n) in
    p t = p_n /\ sum n p = p_n + sum_from i (tight_coverage x p_n).
  Proof.
    intros Hi (lower & upper & Hp & Hx) p. pose proof Delta_t_positive.
    assert (attacked : p t = p_n)
      by (unfold p, least_coverage, height; destruct Rlt_dec; [field; lra | nra]).
    split; [easy |]. rewrite sum_by_rank, attacked. f_equal. apply sum_eq. intros j Hj.
    unfold p, least_coverage, tight_coverage. do 2 destruct le_dec; try easy; try lia.
    - pose proof (ascending is_ranking i j ltac:(lia) Hj). unfold delta_, Delta_, delta in *.
      destruct Rlt_dec; [lra |]. replace (height x p_n + _) with 0; lra.
    - pose proof (ascending is_ranking j (i - 1) ltac:(lia) ltac:(lia)).
      specialize (upper ltac:(lia)). unfold delta_, delta in *. destruct Rlt_dec; lra.
  Qed.

  (** Whatever R_{n,i} admits is a strategy for P_n, unless the attacker would rather abstain. *)
  Lemma R_feasible_outcome i x p_n :
    (1 <= i < n)%nat -> R_feasible i x p_n -> (dummy_target g = true -> height x p_n <= U g t) ->
    exists p, outcome g x p (Attack t) /\ p t = p_n.
  Proof.
    intros Hi [region total%budget_equation] attacks.
    destruct (coverage_in_region i x p_n Hi region) as [attacked spent].
    eexists. split; [| exact attacked]. destruct region as (_ & _ & Hp & Hx).
    pose proof Delta_t_positive. apply affordable_outcome; auto; try lra.
    - intros dummy%attacks. lra.
    - apply attacked_in_range.
    - simpl. unfold height. nra.
  Qed.

  (** With x > 0, an optimum of P_n has p_n < 1: otherwise x = 0 would do as well, for less. *)
  Lemma certain_audit_needs_no_fine x p : solves g x p (Attack t) -> 0 < x -> p t < 1.
  Proof.
    intros [[Fp [Ht H]] best] positive. destruct (feasible_bounds g is_paper x p Fp) as [Hx total].
    pose proof Fp as (_ & Hp & _). destruct (Hp t Ht) as [_ [? | certain]]; [easy | exfalso].
    assert (cheaper : outcome g 0 p (Attack t)).
    { split; [apply feasible_distribution; auto; [lra | apply Hp] | split; [easy |]].
      intros [j |] Hj; specialize (H _ Hj); rewrite !attack_gives in *; [| simpl in *; nra].
      specialize (Hp j Hj). nra. }
    apply best in cheaper. rewrite !defender_gets in cheaper. unfold value in cheaper.
    pose proof (cost_rises g 0 x is_paper). lra.
  Qed.

  (** The heart of Lemma 3: an optimum of P_n with x > 0 is feasible in some R_{n,i}. *)
  Lemma optimum_in_subproblem x p :
    solves g x p (Attack t) -> 0 < x -> exists i, (1 <= i < n)%nat /\ R_feasible i x (p t).
  Proof.
    intros S positive. pose proof (certain_audit_needs_no_fine x p S positive).
    pose proof (lemma_9 g is_paper x p _ S positive) as spent.
    pose proof (fun j => optimum_is_least g is_paper x p _ j S positive) as least.
    rewrite attack_gives in least. fold (height x (p t)) in least.
    assert (exists j, (1 <= j < n)%nat /\ 0 <= height x (p t) + delta_ j) as (j & Hj & reached).
    { rewrite sum_by_rank in spent.
      destruct (positive_term n (fun j => if le_dec 1 j then p (ranked j) else 0))
        as (j & Hj & audited); [unfold sum_from in spent; lra |].
      destruct le_dec; [| lra]. exists j. split; [lia |].
      rewrite least in audited by now apply ranked_in_range.
      unfold least_coverage in audited. unfold delta_, delta. destruct Rlt_dec; lra. }
    assert (exists i, (1 <= i < n)%nat /\ in_region i x (p t)) as (i & Hi & region).
    { destruct S as [[Fp [Ht _]] _]. destruct (feasible_bounds g is_paper x p Fp) as [Hx _].
      destruct Fp as (_ & Hp & _). specialize (Hp t Ht).
      induction j as [| j IH]; [lia |].
      destruct (le_dec 1 j); [destruct (Rle_dec 0 (height x (p t) + delta_ j)) |];
        [apply IH; auto; lia | exists (S j) ..]; repeat split; try lia; try lra.
      intros _. replace (S j - 1)%nat with j by lia. lra. }
    exists i. split; [easy | split; [easy |]]. apply budget_equation.
    destruct (coverage_in_region i x (p t) Hi region) as [_ total].
    rewrite <- (sum_eq n p _ least) in total. lra.
  Qed.
End Subproblems.

(** The hypothesis [ranking] can always be met, by insertion sort. *)
Theorem a_ranking_exists g t : (t < size g)%nat -> exists others, ranking g t others.
Proof.
  intros Ht. set (below := fun a b => U g a <= U g b).
  assert (insert : forall a l, StronglySorted below l ->
    exists s, Permutation (a :: l) s /\ StronglySorted below s).
  { intros a l sorted. induction sorted as [| b l sorted (s & P & IH) least].
    - exists [a]. repeat constructor.
    - destruct (Rle_dec (U g a) (U g b)).
      + exists (a :: b :: l). split; [easy |]. constructor; constructor; auto.
        eapply Forall_impl; [| exact least]. unfold below. intros. lra.
      + exists (b :: s). split; [rewrite <- P; apply perm_swap |]. constructor; [easy |].
        rewrite <- P. constructor; [unfold below; lra | easy]. }
  assert (sort : forall l, exists s, Permutation l s /\ StronglySorted below s).
  { induction l as [| a l (s & P & sorted)]; [exists []; repeat constructor |].
    destruct (insert a s sorted) as (s' & ? & ?). exists s'. now rewrite P. }
  destruct (in_split t (seq 0 (size g))) as (before & after & all); [apply in_seq; lia |].
  destruct (sort (before ++ after)) as (others & P & sorted).
  assert (once : Permutation (t :: others) (seq 0 (size g)))
    by (rewrite all, <- P; apply Permutation_middle).
  exists others. split; [easy |]. intros [| j] [| k] Hj Hk; try lia.
  apply Permutation_length in once. rewrite seq_length in once. simpl in once.
  assert (order : (j <= k < length others)%nat) by lia.
  unfold delta_, delta, ranked. simpl. apply Rplus_le_compat_r. clear - sorted order.
  revert j k order. induction sorted as [| a l _ IH least]; simpl; intros [| j] [| k] ?;
    try lia; [lra | | apply IH; lia].
  apply (proj1 (Forall_nth _ _) least). lia.
Qed.
