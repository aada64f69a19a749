(** Lemmas 1, 2 and 9 of the paper, and the bound that replaces Lemmas 6 and 7.

    All rest on one step: change x, and scale each p to leave the attacker's utilities alone. *)

From Coq Require Import ZArith Lra Lia.
From ExactAudit Require Export Theory.OneCurve.

Section Lemmas.
  Variable g : audit_game.
  Hypothesis is_paper : paper_game g.
  Local Notation n := (size g).
  Let is_legal := paper_game_legal g is_paper.

  Lemma feasible_distribution x p :
    0 <= x <= 1 -> (forall i, (i < n)%nat -> 0 <= p i) -> sum n p <= 1 -> feasible g x p.
  Proof.
    intros Hx Hp total. unfold feasible. rewrite one_resource, unit_punishment by easy.
    repeat split; try lra; auto. pose proof (term_le_sum n p i Hp H). lra.
  Qed.

  Lemma feasible_bounds x p : feasible g x p -> 0 <= x <= 1 /\ sum n p <= 1.
  Proof. unfold feasible. rewrite one_resource, unit_punishment by easy. tauto. Qed.

  (** With one resource, a least coverage that sums to at most 1 needs no check of the cap. *)
  Lemma affordable_outcome x v r :
    0 <= x <= 1 -> sum n (least_coverage g x v) <= 1 -> (dummy_target g = true -> 0 <= v) ->
    allowed g r -> v <= unaudited g r -> outcome g x (least_coverage g x v) r.
  Proof.
    intros Hx total above_zero Hr reach.
    apply least_coverage_outcome; rewrite ?one_resource, ?unit_punishment; auto.
    intros i Hi. pose proof (Delta_positive g is_paper i Hi).
    assert (at_most_1 : least_coverage g x v i <= 1).
    { eapply Rle_trans; [apply (term_le_sum n) | exact total]; auto. intros j Hj.
      pose proof (Delta_positive g is_paper j Hj). unfold least_coverage.
      destruct Rlt_dec; [apply le_quotient |]; lra. }
    unfold least_coverage in at_most_1. destruct Rlt_dec; [apply quotient_le in at_most_1 |]; lra.
  Qed.

  Definition rescaled x y (p : nat -> R) i := p i * (x + Delta g i) / (y + Delta g i).

  Lemma rescaled_outcome x y p r :
    outcome g x p r -> 0 <= y <= 1 -> sum n (rescaled x y p) <= 1 ->
    outcome g y (rescaled x y p) r.
  Proof.
    intros [(Hx & Hp & _) [Hr best]] Hy total.
    assert (same : forall s, allowed g s ->
      attacker_utility g y (rescaled x y p) s = attacker_utility g x p s).
    { intros [i |] Hi; [| easy]. pose proof (Delta_positive g is_paper i Hi).
      rewrite !attack_gives. unfold rescaled. field. lra. }
    split; [apply feasible_distribution; auto | split; [easy |]].
    - intros i Hi. pose proof (Delta_positive g is_paper i Hi). specialize (Hp i Hi).
      apply le_quotient; nra.
    - intros s Hs. rewrite !same; auto.
  Qed.

  (** Lemma 9. What the real targets leave of the resource is the dummy target's p_0. It holds
      for a single target too, whether the attacker attacks or abstains. *)
  Theorem lemma_9 x p r : solves g x p r -> 0 < x -> 1 - sum n p = 0.
  Proof.
    intros [O best] positive. pose proof O as [F [Hr _]].
    destruct (feasible_bounds x p F) as [Hx [waste | ?]]; [exfalso | lra].
    destruct F as (_ & Hp & _). assert (0 <= sum n p) by (apply sum_nonnegative, Hp).
    set (s := (1 + sum n p) / 2). assert (Hs : sum n p < s < 1) by (unfold s; lra).
    assert (grown : forall i, (i < n)%nat -> p i <= rescaled x (s * x) p i <= / s * p i).
    { intros i Hi. pose proof (Delta_positive g is_paper i Hi). specialize (Hp i Hi).
      unfold rescaled. rewrite le_quotient, quotient_le by nra.
      replace (/ s * p i * _) with (p i * (x + Delta g i / s)) by (field; lra).
      assert (Delta g i <= Delta g i / s) by (apply le_quotient; nra).
      split; apply Rmult_le_compat_l; nra. }
    assert (cheaper : outcome g (s * x) (rescaled x (s * x) p) r).
    { apply rescaled_outcome; [easy | nra |]. eapply Rle_trans; [apply sum_le, grown |].
      rewrite sum_scale, Rmult_comm. apply quotient_le; lra. }
    apply best in cheaper. rewrite !defender_gets in cheaper.
    pose proof (cost_rises g (s * x) x is_paper ltac:(nra)).
    destruct r as [t |]; unfold value in cheaper; simpl in cheaper; [| lra].
    pose proof (Delta_D_positive g is_paper t Hr). specialize (grown t Hr). nra.
  Qed.

  Lemma attacked_coverage x p t :
    outcome g x p (Attack t) -> least_coverage g x (attacker_utility g x p (Attack t)) t = p t.
  Proof.
    intros [(Hx & Hp & _) [Ht _]]. pose proof (Delta_positive g is_paper t Ht).
    specialize (Hp t Ht). rewrite attack_gives. unfold least_coverage.
    destruct Rlt_dec; [field; lra | nra].
  Qed.

  (** The least coverage for the same level is an optimum too, so it wastes nothing either. *)
  Lemma optimum_is_least x p r i :
    solves g x p r -> 0 < x -> (i < n)%nat ->
    p i = least_coverage g x (attacker_utility g x p r) i.
  Proof.
    intros S positive Hi. pose proof S as [O best]. pose proof O as [F [Hr H]].
    set (v := attacker_utility g x p r) in *.
    pose proof (fun i => least_coverage_least g is_legal x p v i F H) as least.
    assert (solves g x (least_coverage g x v) r) as also.
    { split.
      - apply least_coverage_outcome; try apply F; auto.
        + intros j Hj. exact (floor_bound g is_legal x p v _ F H (cap_floor g x j Hj)).
        + exact (H Abstain).
        + eapply Rle_trans; [apply sum_le, least | apply F].
        + now apply outcome_level.
      - intros y q Oq%best. rewrite !defender_gets in *.
        destruct r; [simpl chance in *; unfold v; rewrite attacked_coverage |]; easy. }
    apply lemma_9 in S, also; auto. destruct (least i Hi) as [less | ?]; [| easy].
    pose proof (sum_lt n _ _ i least Hi less). lra.
  Qed.

  Lemma optimum_on_curve x p t :
    solves g x p (Attack t) -> attacker_utility g x p (Attack t) = level g x.
  Proof.
    intros [O best]. pose proof (outcome_level g is_legal _ _ _ O) as between.
    destruct O as [[Hx _] [Ht _]].
    destruct (one_curve g is_legal x (Attack t) Hx Ht) as (_ & reached & _).
    specialize (best _ _ (reached ltac:(lra))). rewrite !defender_gets in best.
    destruct (least_coverage_spec g x _ t (level_above_cap g x t Ht)) as [_ tight].
    rewrite attack_gives in *. unfold value in best. simpl in best, between.
    rewrite Rmin_left in tight by lra.
    pose proof (Delta_positive g is_paper t Ht). pose proof (Delta_D_positive g is_paper t Ht).
    assert (least_coverage g x (level g x) t <= p t) by nra. nra.
  Qed.

  (** The paper's delta_{i,n} and its quadratic constraint as an equality, where t is its n. *)
  Definition delta i t := U g i - U g t.
  Definition tight x (p : nat -> R) t i :=
    p t * (x + Delta g t) + delta i t = p i * (x + Delta g i).

  (** Lemma 2. The paper's hypothesis p_n < 1 is not needed, here or in Lemma 1. *)
  Theorem lemma_2 x p t i d :
    solves g x p (Attack t) -> 0 < x -> (i < n)%nat -> p t * (x + Delta g t) + d = 0 ->
    (delta i t < d -> p i = 0) /\
    (delta i t > d -> tight x p t i /\ 0 < p i) /\
    (delta i t = d -> p i = 0 /\ tight x p t i).
  Proof.
    intros S positive Hi Hd. pose proof (Delta_positive g is_paper i Hi).
    unfold tight, delta. rewrite (optimum_is_least x p _ i S), attack_gives by easy.
    unfold least_coverage. destruct Rlt_dec; repeat split; intros; try lra.
    - field. lra.
    - apply Rdiv_lt_0_compat; lra.
  Qed.

  Theorem lemma_1 x p t i :
    solves g x p (Attack t) -> 0 < x -> (i < n)%nat -> p i = 0 \/ tight x p t i.
  Proof.
    intros S positive Hi. set (d := - (p t * (x + Delta g t))).
    pose proof (lemma_2 x p t i d S positive Hi ltac:(unfold d; lra)).
    pose proof (Rtotal_order (delta i t) d). tauto.
  Qed.

  (** The paper has the p sum to 1, where [feasible] lets the resource idle. Without a dummy
      target to take the rest, that changes no P_n's value: the resource can always be spent. *)
  Theorem idling_gains_nothing x p t :
    dummy_target g = false -> outcome g x p (Attack t) ->
    exists q, outcome g x q (Attack t) /\ sum n q = 1 /\
              defender_utility g x p (Attack t) <= defender_utility g x q (Attack t).
  Proof.
    intros no_dummy [F [Ht best]]. destruct (feasible_bounds x p F) as [Hx total].
    destruct F as (_ & Hp & _). simpl in Ht.
    assert (exists j, (j < n /\ (j = t -> n = 1))%nat) as (j & Hj & other)
      by (destruct t; [exists (n - 1)%nat | exists O]; lia).
    set (q := update p j (p j + (1 - sum n p))).
    assert (spent : sum n q = 1) by (unfold q; rewrite sum_update by easy; lra).
    assert (more : forall i, p i <= q i)
      by (intros; unfold q, update; destruct Nat.eq_dec as [-> | ?]; lra).
    exists q. split; [split; [apply feasible_distribution | split] | split]; auto; try lra.
    - intros i Hi. specialize (Hp i Hi). specialize (more i). lra.
    - intros [i |] Hi; simpl in Hi; [| congruence].
      destruct (Nat.eq_dec t j); [replace i with t by lia; lra |].
      specialize (best (Attack i) Hi). rewrite !attack_gives in *.
      replace (q t) with (p t) by (unfold q, update; now destruct Nat.eq_dec).
      pose proof (Delta_positive g is_paper i Hi). specialize (more i). nra.
    - rewrite !defender_gets. unfold value. simpl.
      pose proof (Delta_D_positive g is_paper t Ht). specialize (more t). nra.
  Qed.

  (** c'(1) for the cost [c1; c2; ...], which is c1 + 2 c2 + 3 c3 + ... *)
  Fixpoint slope_at_one (c : list R) : R :=
    match c with [] => 0 | _ :: rest => polynomial c 1 + slope_at_one rest end.

  Lemma cost_slope c x y :
    Forall (fun a => 0 <= a) c -> 0 <= x <= y -> y <= 1 ->
    y * polynomial c y - x * polynomial c x <= (y - x) * slope_at_one c.
  Proof.
    intros signs Hx Hy. induction signs as [| a c Ha signs IH]; simpl; [lra |].
    pose proof (polynomial_rises c x y signs Hx). pose proof (polynomial_rises c y 1 signs).
    set (low := x * polynomial c x) in *. set (high := y * polynomial c y) in *.
    assert (low <= high <= polynomial c 1) by (unfold low, high; intuition nra). nra.
  Qed.

  Definition steepness r :=
    match r with Attack t => Delta_D g t / Delta g t | Abstain => 0 end + slope_at_one (cost g).

  (** In place of Lemmas 6 and 7: x may be rounded up, at a loss that is linear in the error. *)
  Theorem rounding_up x y p r :
    outcome g x p r -> x <= y <= 1 ->
    exists q, outcome g y q r /\
              defender_utility g x p r - defender_utility g y q r <= (y - x) * steepness r.
  Proof.
    intros O Hy. pose proof O as [F [Hr _]]. destruct (feasible_bounds x p F) as [Hx total].
    destruct F as (_ & Hp & _). exists (rescaled x y p). split.
    - apply rescaled_outcome; [easy | lra |]. eapply Rle_trans; [apply sum_le | exact total].
      intros i Hi. pose proof (Delta_positive g is_paper i Hi). specialize (Hp i Hi).
      apply quotient_le; nra.
    - pose proof (cost_slope (cost g) x y (cost_nonnegative g is_paper) ltac:(lra) ltac:(lra)).
      rewrite !defender_gets. unfold value, steepness, cost_at. destruct r as [t |]; simpl; [| lra].
      pose proof (Delta_positive g is_paper t Hr). pose proof (Delta_D_positive g is_paper t Hr).
      specialize (Hp t Hr).
      assert (p t - rescaled x y p t <= (y - x) / Delta g t); [| unfold Rdiv in *; nra].
      replace (p t - _) with ((y - x) * (p t / (y + Delta g t))) by (unfold rescaled; field; lra).
      apply Rmult_le_compat_l; [lra |]. apply quotient_le; [lra |].
      rewrite Rmult_comm. apply le_quotient; nra.
  Qed.

  (** [up y] is the least integer above y. *)
  Definition ceiling (y : R) : Z := 1 - up (- y).
  Definition bit_length (m : Z) : nat := match m with Zpos q => Pos.size_nat q | _ => O end.

  (** [prec] in paper/algorithms.py: the binary places of x that P_r needs. *)
  Definition prec (epsilon : R) r : nat := bit_length (ceiling (steepness r / epsilon)).

  Lemma below_its_bits y : y <= 2 ^ bit_length (ceiling y).
  Proof.
    apply Rle_trans with (IZR (ceiling y)).
    - unfold ceiling. rewrite minus_IZR. pose proof (archimed (- y)). lra.
    - destruct (ceiling y) as [| q | q]; cbn [bit_length]; [simpl; lra | | apply IZR_le; lia].
      enough (IZR (Zpos q) + 1 <= 2 ^ Pos.size_nat q) by lra.
      induction q as [q IH | q IH |]; cbn [Pos.size_nat pow];
        rewrite 1?Pos2Z.inj_xI, 1?(Pos2Z.inj_xO q), ?plus_IZR, ?mult_IZR; lra.
  Qed.

  (** y is x, rounded up to [prec] binary places or more. *)
  Definition rounded (epsilon : R) r x y := x <= y <= 1 /\ y - x <= / 2 ^ prec epsilon r.

  Theorem prec_is_enough epsilon x y p r :
    0 < epsilon -> outcome g x p r -> rounded epsilon r x y ->
    exists q, outcome g y q r /\ defender_utility g x p r <= defender_utility g y q r + epsilon.
  Proof.
    intros positive O [Hy close]. destruct (rounding_up x y p r O Hy) as (q & Oq & loss).
    exists q. split; [easy |]. enough ((y - x) * steepness r <= epsilon) by lra.
    pose proof (below_its_bits (steepness r / epsilon)) as steep. fold (prec epsilon r) in steep.
    assert (0 < 2 ^ prec epsilon r) by (apply pow_lt; lra). set (scale := 2 ^ _) in *.
    apply quotient_le in steep; [| easy].
    assert ((y - x) * scale <= 1) by (apply le_quotient; lra). nra.
  Qed.
End Lemmas.
