(** The candidates of the corrected Algorithms 1 and 2 for one problem P_n.

    Each definition names the code in exactaudit/paper that it stands for. *)

From Coq Require Import Lra Lia.
From ExactAudit Require Import Theory.Calculus.
From ExactAudit Require Export Theory.Subproblems.

(** [ROOTS] returns nothing for the zero polynomial, so a constant function has no root here. *)
Definition root (f : R -> R) x := f x = 0 /\ exists y, 0 < y /\ f y <> 0.

(** A root of h = g f' - f g', the numerator of the derivative. *)
Definition stationary (f : R -> R) x := derivable_pt_lim f x 0 /\ exists y, 0 < y /\ f y <> f x.

Section Candidates.
  Variables (g : audit_game) (t : nat) (others : list nat).
  Local Notation n := (size g).
  Local Notation delta_ := (delta_ g t others).
  Local Notation Delta_ := (Delta_ g t others).
  Local Notation F := (F g t others).
  Local Notation height := (height g t).

  (** The dummy target's delta. *)
  Definition delta_0 := - U g t.

  (** Algorithm 1's guard, corrected: [is_empty] is false. *)
  Definition guard i :=
    (1 <= i < n)%nat /\
    ((2 <= i)%nat -> delta_ (i - 1) < 0 /\ delta_ (i - 1) <> delta_ i) /\
    (dummy_target g = true -> delta_0 <= delta_ i).

  (** The shortcut of [regions_in_range], from the linear programs at both ends of x. *)
  Definition met i :=
    level g 1 <= U g t /\ level g 1 <= U g t + delta_ i /\
    ((2 <= i)%nat -> U g t + delta_ (i - 1) <= level g 0).

  Definition objective i x := value g (Attack t) x (F i x).

  (** [Region.points]: the stationary points, the closed boundaries, and the end of x. *)
  Definition point i x :=
    stationary (objective i) x \/
    root (fun y => height y (F i y) + delta_ i) x \/
    root (F i) x \/
    (dummy_target g = true /\ root (fun y => height y (F i y) + delta_0) x) \/
    x = 1.

  (** Algorithm 2's feas: the candidate breaks none of [Region.boundaries]. *)
  Definition feas i x :=
    in_region g t others i x (F i x) /\ (dummy_target g = true -> height x (F i x) + delta_0 <= 0).

  (** The pairs of x and p_n that [APX_SOLVE] compares, when it is exact. *)
  Inductive candidate : R -> R -> Prop :=
  | LP : level g 0 <= U g t -> candidate 0 ((U g t - level g 0) / Delta g t)
  | LP_certain :
      (forall j, (1 <= j < n)%nat -> Delta g t + delta_ j <= 0) ->
      (dummy_target g = true -> Delta g t + delta_0 <= 0) -> candidate 0 1
  | EQ_OPT i x : guard i -> met i -> point i x -> feas i x -> candidate x (F i x).

  Hypothesis is_paper : paper_game g.
  Hypothesis is_ranking : ranking g t others.
  Let is_legal := paper_game_legal g is_paper.
  Let Ht := attacked_in_range g t others is_paper is_ranking.
  Let Delta_t := Delta_t_positive g t others is_paper is_ranking.
  Let Delta_j := Delta_j_positive g t others is_paper is_ranking.
  Let curve := on_curve g t others is_paper is_ranking.

  Lemma feas_outcome i x :
    (1 <= i < n)%nat -> feas i x -> exists p, outcome g x p (Attack t) /\ p t = F i x.
  Proof.
    intros Hi [region attacks]. apply (R_feasible_outcome g t others is_paper is_ranking i); auto.
    - split; [easy |]. apply curve; [destruct region; lra | easy].
    - intros dummy%attacks. unfold delta_0 in dummy. lra.
  Qed.

  (** Every candidate is a strategy under which t is a best response. *)
  Theorem candidate_is_feasible x p_n :
    candidate x p_n -> exists p, outcome g x p (Attack t) /\ p t = p_n.
  Proof.
    pose proof Delta_t. intros [reach | deterred attacks | i y [Hi _] _ _ Hy].
    - exists (least_coverage g 0 (level g 0)). split.
      + apply one_curve; auto. rewrite unit_punishment by easy. lra.
      + unfold least_coverage. rewrite Rplus_0_l. destruct Rlt_dec; [easy |].
        replace (level g 0) with (U g t); lra.
    - set (p := update (fun _ => 0) t 1).
      assert (certain : p t = 1) by (unfold p, update; now destruct Nat.eq_dec).
      assert (nonnegative : forall k, 0 <= p k)
        by (intros; unfold p, update; destruct Nat.eq_dec; lra).
      exists p. split; [split; [apply feasible_distribution | split] |]; auto; try lra.
      + unfold p. rewrite sum_update, sum_zero by easy. lra.
      + intros [k |] Hk; rewrite !attack_gives.
        * destruct (has_rank g t others is_ranking k Hk) as ([| j] & Hj & <-); [apply Rle_refl |].
          specialize (deterred (S j) ltac:(lia)). pose proof (Delta_j _ Hj).
          specialize (nonnegative (ranked t others (S j))).
          unfold Subproblems.delta_, Subproblems.Delta_, delta in *. nra.
        * specialize (attacks Hk). unfold delta_0 in attacks. simpl. nra.
    - now apply feas_outcome.
  Qed.

  Lemma F_derivable i x : 0 <= x -> derivable_pt (F i) x.
  Proof.
    intros Hx. pose proof (denominator_ge_1 g t others is_paper is_ranking i x Hx).
    apply derivable_pt_div; [| | lra]; unfold numerator, denominator, sum_from; differentiate;
      apply derivable_sum; intros j Hj%Delta_j; destruct le_dec; differentiate; lra.
  Qed.

  (** The same height at a larger x would leave resources over. So no boundary holds throughout. *)
  Lemma height_varies i x :
    (1 <= i)%nat -> in_region g t others i x (F i x) ->
    height (x + 1) (F i (x + 1)) <> height x (F i x).
  Proof.
    intros Hi region same. pose proof region as (_ & _ & Hp & Hx). pose proof Delta_t.
    assert (spent : forall y, 0 <= y ->
      sum_from g i (tight_coverage g t others y (F i y)) = 1 - F i y)
      by (intros; now apply budget_equation, curve).
    assert (F i (x + 1) <= F i x) by (unfold Subproblems.height in same; nra).
    assert (falls : forall j, (i <= j < n)%nat ->
      let old := tight_coverage g t others x (F i x) j in
      let new := tight_coverage g t others (x + 1) (F i (x + 1)) j in
      new <= old /\ (0 < old -> new < old)).
    { intros j Hj old new. pose proof (Delta_j j ltac:(lia)).
      assert (0 <= old) by now apply (tight_coverage_nonnegative g t others is_paper is_ranking i).
      assert (new * (x + 1 + Delta_ j) = old * (x + Delta_ j))
        by (unfold new, old, tight_coverage; rewrite same; field; lra).
      split; nra. }
    pose proof (spent x ltac:(lra)) as before. pose proof (spent (x + 1) ltac:(lra)) as after.
    unfold sum_from in before, after.
    edestruct (positive_term n) as (j & Hj & audited); [rewrite before; lra |].
    enough (1 - F i (x + 1) < 1 - F i x) by lra. rewrite <- before, <- after.
    apply sum_lt with j; [intros k Hk | easy | cbv beta in audited];
      (destruct le_dec; [apply falls; auto | lra]).
  Qed.

  (** F_i is bounded and the cost is not, so h is not the zero polynomial. *)
  Lemma objective_varies i x : exists y, 0 < y /\ objective i y <> objective i x.
  Proof.
    set (spread := sum n (fun j => Rabs (delta_ j) / Delta_ j)).
    assert (0 <= spread).
    { apply sum_nonnegative. intros j Hj%Delta_j. pose proof (Rabs_pos (delta_ j)).
      apply le_quotient; lra. }
    assert (bounded : forall y, 0 <= y -> F i y <= 1 + spread).
    { intros y Hy. pose proof (denominator_ge_1 g t others is_paper is_ranking i y Hy).
      apply quotient_le; [lra |]. enough (numerator g t others i y <= 1 + spread) by nra.
      unfold numerator.
      enough (-1 * spread <= sum_from g i (fun j => delta_ j / (y + Delta_ j))) by lra.
      unfold spread. rewrite <- sum_scale. apply sum_le. intros j Hj%Delta_j.
      assert (Rabs (delta_ j) / Delta_ j * Delta_ j = Rabs (delta_ j)) as size by (field; lra).
      revert size. generalize (Rabs (delta_ j) / Delta_ j). intros ratio size.
      assert (0 <= ratio) by (pose proof (Rabs_pos (delta_ j)); nra).
      destruct le_dec; [apply le_quotient; [lra | split_Rabs; nra] | lra]. }
    pose proof (cost_nonnegative g is_paper) as signs.
    pose proof (polynomial_positive _ 1 signs (cost_not_zero g is_paper) Rlt_0_1) as rate.
    set (gap := B g t + Delta_D g t * (1 + spread) - objective i x).
    pose proof (Rmax_l 1 ((gap + 1) / polynomial (cost g) 1)) as large.
    pose proof (Rmax_r 1 ((gap + 1) / polynomial (cost g) 1)) as costly.
    set (y := Rmax _ _) in *. apply quotient_le in costly; [| easy].
    exists y. split; [lra |]. apply Rlt_not_eq. unfold objective at 1, value, cost_at.
    pose proof (polynomial_rises _ 1 y signs ltac:(lra)). specialize (bounded y ltac:(lra)).
    pose proof (Delta_D_positive g is_paper t Ht). unfold gap in costly. nra.
  Qed.

  (** Off the closed boundaries, the region holds a whole neighbourhood of x. *)
  Lemma interior i x :
    feas i x -> x < 1 -> 0 < F i x -> 0 < height x (F i x) + delta_ i ->
    (dummy_target g = true -> height x (F i x) + delta_0 < 0) -> ultimately (near x) (feas i).
  Proof.
    intros [(_ & upper & Hp & Hx) _] below_1 positive lower attacks.
    pose proof (F_derivable i x ltac:(lra)).
    assert (derivable_pt (fun y => height y (F i y)) x)
      by (unfold Subproblems.height; differentiate).
    assert (ends : ultimately (near x) (fun y => 0 < y * (1 - y)))
      by (apply stays_positive; [differentiate | nra]).
    assert (chances : ultimately (near x) (fun y => 0 < F i y * (1 - F i y)))
      by (apply stays_positive; [differentiate | nra]).
    assert (above : ultimately (near x) (fun y => 0 < height y (F i y) + delta_ i))
      by (apply stays_positive; differentiate).
    assert (below : ultimately (near x)
      (fun y => (2 <= i)%nat -> 0 < 0 - (height y (F i y) + delta_ (i - 1))))
      by (apply stays_positive_if; [lia | differentiate | intros ?%upper; lra]).
    assert (tempted : ultimately (near x)
      (fun y => dummy_target g = true -> 0 < 0 - (height y (F i y) + delta_0)))
      by (apply stays_positive_if;
          [destruct (dummy_target g); auto | differentiate | intros ?%attacks; lra]).
    apply (weaken _ _ _ (together _ _ _ ends (together _ _ _ chances
            (together _ _ _ above (together _ _ _ below tempted))))).
    intros y (Hy & HF & Habove & Hbelow & Htempted). clear - Hy HF Habove Hbelow Htempted.
    repeat split; try nra; [intros ?%Hbelow | intros ?%Htempted]; lra.
  Qed.

  Lemma best_is_point i x :
    (1 <= i)%nat -> feas i x -> (forall y, feas i y -> objective i y <= objective i x) -> point i x.
  Proof.
    intros Hi feasible best. pose proof feasible as [region attacks].
    pose proof (height_varies i x Hi region) as varies. destruct region as (lower & _ & Hp & Hx).
    unfold point. destruct (proj2 Hx) as [below_1 | ?]; [| tauto].
    destruct lower as [lower | on_lower].
    2: { right; left. split; [easy |]. exists (x + 1). lra. }
    destruct (proj1 Hp) as [positive | unaudited].
    2: { do 2 right; left. split; [easy |]. exists (x + 1). split; [lra |].
         intros zero. apply varies. rewrite zero, <- unaudited. unfold Subproblems.height. ring. }
    assert ((dummy_target g = true -> height x (F i x) + delta_0 < 0) \/
            (dummy_target g = true /\ height x (F i x) + delta_0 = 0)) as [strict | [dummy on_zero]]
      by (destruct (dummy_target g); [destruct attacks; auto | now left]).
    2: { do 3 right; left. repeat split; try easy. exists (x + 1). lra. }
    left. split; [| apply objective_varies]. apply peak_is_flat.
    - pose proof (F_derivable i x ltac:(lra)). pose proof (derivable_polynomial (cost g) x).
      unfold objective, value, cost_at. differentiate.
    - apply (weaken _ (feas i)); auto using interior.
  Qed.

  (** Lemma 3, in full: every optimum of P_n is among the candidates. *)
  Theorem optimum_is_candidate x p : solves g x p (Attack t) -> candidate x (p t).
  Proof.
    intros S. pose proof Delta_t. pose proof S as [O best]. pose proof O as [Fp [_ response]].
    pose proof (optimum_on_curve g is_paper x p t S) as on_level. rewrite attack_gives in on_level.
    destruct (feasible_bounds g is_paper x p Fp) as [[[positive | <-] below_1] _].
    2: { replace (p t) with ((U g t - level g 0) / Delta g t) by (rewrite <- on_level; field; lra).
         apply LP. apply (outcome_level g is_legal) in O. simpl in O. lra. }
    destruct (optimum_in_subproblem g t others is_paper is_ranking x p S positive)
      as (i & Hi & region & on_F%curve); [| lra].
    assert (attacks : dummy_target g = true -> height x (p t) + delta_0 <= 0).
    { intros ?%(level_nonnegative g x). unfold delta_0, Subproblems.height. lra. }
    assert (feasible : feas i x) by (unfold feas; now rewrite <- on_F).
    destruct region as (lower & upper & Hp & _). fold (height x (p t)) in on_level.
    assert (0 <= height x (p t)) by (unfold Subproblems.height; nra).
    pose proof (unit_punishment g is_paper).
    pose proof (level_falls g is_legal 0 x ltac:(lra) ltac:(lra)).
    pose proof (level_falls g is_legal x 1 ltac:(lra) ltac:(lra)).
    rewrite on_F. apply EQ_OPT; [| | | easy].
    - split; [easy |]. split; [intros ?%upper | intros ?%attacks]; lra.
    - repeat split; [| | intros ?%upper]; lra.
    - apply best_is_point; [lia | easy |]. intros y (q & Oq%best & Hq)%feas_outcome; [| easy].
      rewrite !defender_gets in Oq. unfold objective. now rewrite <- Hq, <- on_F.
  Qed.
End Candidates.
