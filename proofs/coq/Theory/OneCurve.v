(** One curve, the highest floor, solves every P_n at every x. *)

From Coq Require Import Lra Lia Bool.
From ExactAudit Require Export Theory.Problems.

Section OneCurve.
  Variable g : audit_game.
  Local Notation n := (size g).

  Definition sum_over (members : nat -> bool) (f : nat -> R) :=
    sum n (fun i => if members i then f i else 0).

  Definition set_floor members x :=
    (sum_over members (fun i => U g i / (x + Delta g i)) - resources g)
    / sum_over members (fun i => 1 / (x + Delta g i)).

  Inductive floor (x : R) : R -> Prop :=
  | zero_floor : dummy_target g = true -> floor x 0
  | cap_floor i : (i < n)%nat -> floor x (U g i - Delta g i - x)
  | floor_of_set members j :
      (j < n)%nat -> members j = true ->
      (forall i, members i = true -> 0 < x + Delta g i) -> floor x (set_floor members x).

  (** The targets at least as tempting as j, among those that an audit can deter. *)
  Definition as_tempting x j i :=
    if Rle_dec (U g j) (U g i) then if Rlt_dec 0 (x + Delta g i) then true else false else false.

  Definition floor_from x j :=
    let cap := U g j - Delta g j - x in
    if Rlt_dec 0 (x + Delta g j) then Rmax cap (set_floor (as_tempting x j) x) else cap.

  (** The curve u(x), as paper/programs.py computes it. *)
  Definition level x :=
    if dummy_target g then Rmax 0 (highest n (floor_from x)) else highest n (floor_from x).

  (** The least probability that holds target i to v. *)
  Definition least_coverage x v i :=
    if Rlt_dec v (U g i) then (U g i - v) / (x + Delta g i) else 0.

  Hypothesis is_legal : legal g.

  Lemma set_floor_le members j x v :
    (j < n)%nat -> members j = true -> (forall i, members i = true -> 0 < x + Delta g i) ->
    set_floor members x <= v <->
    sum_over members (fun i => (U g i - v) / (x + Delta g i)) <= resources g.
  Proof.
    intros Hj member positive. unfold set_floor, sum_over. rewrite quotient_le.
    - rewrite (sum_eq n (fun i => if members i then (U g i - v) / _ else 0)
        (fun i => - v * (if members i then 1 / (x + Delta g i) else 0)
                  + (if members i then U g i / (x + Delta g i) else 0))), sum_linear; [lra |].
      intros i _. unfold Rdiv. destruct (members i); ring.
    - assert (forall i, members i = true -> 0 < 1 / (x + Delta g i)) as inverse
        by (intros; apply Rdiv_lt_0_compat; auto; lra).
      rewrite <- (sum_zero n (fun _ => 0)) at 1 by easy. apply sum_lt with j; auto.
      + intros i _. specialize (inverse i). destruct (members i); auto with real.
      + rewrite member. auto.
  Qed.

  (** No feasible strategy holds the attacker below a floor, at its own x or at any larger one. *)
  Theorem later_floor_bound x y p v w :
    feasible g x p -> holds g x p v -> x <= y -> floor y w -> w <= v.
  Proof.
    intros (Hx & Hp & total) H later [dummy | i Hi | members j Hj member positive].
    - exact (H Abstain dummy).
    - pose proof (holds_target _ _ _ _ i H Hi). pose proof (Delta_nonnegative g is_legal i Hi).
      specialize (Hp i Hi). nra.
    - apply (set_floor_le members j); auto. eapply Rle_trans; [apply sum_le | exact total].
      intros i Hi. specialize (positive i). specialize (Hp i Hi). destruct (members i); [| easy].
      apply quotient_le; auto. pose proof (holds_target _ _ _ _ i H Hi). nra.
  Qed.

  Lemma floor_bound x p v w : feasible g x p -> holds g x p v -> floor x w -> w <= v.
  Proof. eauto using later_floor_bound, Rle_refl. Qed.

  Lemma as_tempting_spec x j i : as_tempting x j i = true <-> U g j <= U g i /\ 0 < x + Delta g i.
  Proof. unfold as_tempting. destruct Rle_dec; [destruct Rlt_dec |]; intuition easy. Qed.

  Lemma level_is_floor x : floor x (level x).
  Proof.
    assert (floor x (highest n (floor_from x))).
    { destruct (highest_attained n (floor_from x)) as (j & Hj & ->); [apply is_legal |].
      unfold floor_from. destruct Rlt_dec; [apply Rmax_case |]; try now apply cap_floor.
      apply floor_of_set with j; auto; [| intros i]; rewrite as_tempting_spec; lra. }
    unfold level. destruct (dummy_target g) eqn:?; [apply Rmax_case |]; auto using zero_floor.
  Qed.

  Lemma level_nonnegative x : dummy_target g = true -> 0 <= level x.
  Proof. unfold level. intros ->. apply Rmax_l. Qed.

  Lemma level_above x j : (j < n)%nat -> floor_from x j <= level x.
  Proof.
    intros Hj. pose proof (highest_ge n (floor_from x) j Hj). unfold level.
    destruct (dummy_target g); auto. eapply Rle_trans; [eassumption | apply Rmax_r].
  Qed.

  Lemma level_above_cap x j : (j < n)%nat -> U g j - Delta g j - x <= level x.
  Proof.
    intros Hj. eapply Rle_trans; [| apply (level_above x j Hj)].
    unfold floor_from. destruct Rlt_dec; [apply Rmax_l | lra].
  Qed.

  (** The audited targets are those as tempting as the least tempting of them. *)
  Lemma resources_suffice x : sum n (least_coverage x (level x)) <= resources g.
  Proof.
    destruct (least_above n (U g) (level x)) as [none | (j & Hj & audited & least)].
    - rewrite sum_zero; [apply Rlt_le, is_legal |]. intros i Hi. specialize (none i Hi).
      unfold least_coverage. destruct Rlt_dec; lra.
    - pose proof (level_above_cap x j Hj) as cap. pose proof (level_above x j Hj) as above.
      unfold floor_from in above. destruct Rlt_dec; [| lra].
      apply (Rle_trans _ _ _ (Rmax_r _ _)), (set_floor_le _ j) in above; auto;
        try (intros *; rewrite as_tempting_spec; lra).
      eapply Rle_trans; [apply sum_le | exact above]. intros i Hi.
      pose proof (level_above_cap x i Hi). specialize (least i Hi).
      unfold least_coverage, as_tempting. destruct Rle_dec; repeat destruct Rlt_dec; lra.
  Qed.

  Lemma least_coverage_spec x v i :
    U g i - Delta g i - x <= v ->
    0 <= least_coverage x v i <= 1 /\
    U g i - least_coverage x v i * (x + Delta g i) = Rmin v (U g i).
  Proof.
    intros cap. unfold least_coverage. destruct Rlt_dec; [| rewrite Rmin_right; lra].
    rewrite Rmin_left, le_quotient, quotient_le by lra. repeat split; try lra. field. lra.
  Qed.

  Lemma least_coverage_least x p v i :
    feasible g x p -> holds g x p v -> (i < n)%nat -> least_coverage x v i <= p i.
  Proof.
    intros F H Hi. pose proof (floor_bound x p v _ F H (cap_floor x i Hi)).
    pose proof (holds_target _ _ _ _ i H Hi). unfold least_coverage.
    destruct Rlt_dec; [apply quotient_le; lra | now apply F].
  Qed.

  Section AtLevel.
    Variables x v : R.
    Hypothesis above_cap : forall i, (i < n)%nat -> U g i - Delta g i - x <= v.
    Hypothesis above_zero : dummy_target g = true -> 0 <= v.

    Lemma least_coverage_gives r :
      allowed g r -> attacker_utility g x (least_coverage x v) r = Rmin v (unaudited g r).
    Proof.
      destruct r as [i |]; intros Hr; [| simpl; rewrite Rmin_right; auto].
      rewrite attack_gives. apply least_coverage_spec; auto.
    Qed.

    Lemma least_coverage_holds : holds g x (least_coverage x v) v.
    Proof. intros r Hr. rewrite least_coverage_gives by easy. apply Rmin_l. Qed.

    Hypothesis in_range : 0 <= x <= max_punishment g.
    Hypothesis affordable : sum n (least_coverage x v) <= resources g.

    Lemma least_coverage_feasible : feasible g x (least_coverage x v).
    Proof. split; [| split]; auto. intros. apply least_coverage_spec; auto. Qed.

    Lemma least_coverage_outcome r :
      allowed g r -> v <= unaudited g r -> outcome g x (least_coverage x v) r.
    Proof.
      intros Hr reach. split; [apply least_coverage_feasible | split; auto].
      rewrite (least_coverage_gives r), Rmin_left by easy. apply least_coverage_holds.
    Qed.
  End AtLevel.

  (** The level is the least utility to which the attacker can be held, and the highest floor. *)
  Theorem least_level x :
    0 <= x <= max_punishment g ->
    let p := least_coverage x (level x) in
    feasible g x p /\ holds g x p (level x) /\
    (forall q v, feasible g x q -> holds g x q v -> level x <= v) /\
    floor x (level x) /\ (forall w, floor x w -> w <= level x).
  Proof.
    intros Hx p.
    assert (feasible g x p)
      by (apply least_coverage_feasible; auto using level_above_cap, resources_suffice).
    assert (holds g x p (level x))
      by (apply least_coverage_holds; auto using level_above_cap, level_nonnegative).
    repeat apply conj; try apply H; eauto using floor_bound, level_is_floor.
  Qed.

  Lemma outcome_level x p r :
    outcome g x p r -> level x <= attacker_utility g x p r <= unaudited g r.
  Proof.
    intros [F [Hr H]]. split; [exact (floor_bound x p _ _ F H (level_is_floor x)) |].
    destruct r as [i |]; [rewrite attack_gives |]; simpl; [| lra].
    destruct F as (Hx & Hp & _). specialize (Hp i Hr).
    pose proof (Delta_nonnegative g is_legal i Hr). nra.
  Qed.

  (** At x, a response is within reach just if it would give the attacker the level or more.
      One strategy then serves all these responses. It is the best for each, except for a target
      with x + Delta = 0, which takes the spare resources: see [spare_coverage]. *)
  Theorem one_curve x r :
    0 <= x <= max_punishment g -> allowed g r ->
    let p := least_coverage x (level x) in
    ((exists q, outcome g x q r) <-> level x <= unaudited g r) /\
    (level x <= unaudited g r -> outcome g x p r) /\
    ((forall i, r = Attack i -> 0 < x + Delta g i) ->
     forall q, outcome g x q r -> defender_utility g x q r <= defender_utility g x p r).
  Proof.
    intros Hx Hr p.
    assert (level x <= unaudited g r -> outcome g x p r) as reached
      by (apply least_coverage_outcome;
          auto using level_above_cap, level_nonnegative, resources_suffice).
    split; [split | split]; eauto.
    - intros [q O%outcome_level]. lra.
    - intros positive q O%outcome_level. rewrite !defender_gets.
      destruct r as [i |]; unfold value; simpl chance; [| lra].
      specialize (positive i eq_refl). rewrite attack_gives in O. simpl in O.
      destruct (least_coverage_spec x (level x) i (level_above_cap x i Hr)) as [_ tight].
      rewrite Rmin_left in tight by lra. fold p in tight.
      assert (q i <= p i) by nra. pose proof (Delta_D_nonnegative g is_legal i Hr). nra.
  Qed.

  (** With no fine and Delta = 0, an audit of the attacked target does not move the attacker. *)
  Theorem spare_coverage t :
    (t < n)%nat -> Delta g t = 0 -> level 0 <= U g t ->
    let p := least_coverage 0 (level 0) in
    let spare := Rmin 1 (resources g - sum n p) in
    outcome g 0 (update p t spare) (Attack t) /\
    forall q, outcome g 0 q (Attack t) -> q t <= spare.
  Proof.
    intros Ht flat reach p spare. pose proof (level_above_cap 0 t Ht) as cap.
    assert (on_level : level 0 = U g t) by lra.
    assert (idle : p t = 0) by (unfold p, least_coverage; destruct Rlt_dec; lra).
    assert (gives : forall q, attacker_utility g 0 q (Attack t) = level 0)
      by (intros; rewrite attack_gives, flat; lra).
    destruct (least_level 0) as ((Hx & Hp & total) & H & _); [split; [lra | apply is_legal] |].
    fold p in Hp, total, H.
    assert (0 <= spare <= 1 /\ spare <= resources g - sum n p)
      by (unfold spare, Rmin; destruct Rle_dec; lra).
    split; [split; [split; [| split] | split] |]; auto.
    - intros i Hi. unfold update. destruct Nat.eq_dec; [lra | auto].
    - rewrite sum_update by easy. lra.
    - rewrite gives. intros [i |] Hi; [| exact (H Abstain Hi)].
      destruct (Nat.eq_dec i t) as [-> | ?]; [rewrite gives; lra |].
      rewrite attack_gives. unfold update. destruct Nat.eq_dec; [easy | now apply holds_target].
    - intros q [F [_ Hq]]. rewrite gives in Hq. apply Rmin_glb; [now apply F |].
      enough (sum n (update p t (q t)) <= sum n q) as E
        by (rewrite sum_update in E by easy; destruct F as (_ & _ & ?); lra).
      apply sum_le. intros i Hi. unfold update.
      destruct Nat.eq_dec as [-> | ?]; [lra | now apply least_coverage_least].
  Qed.

  (** More punishment lowers the level, but by no more than it grows. *)
  Theorem level_falls x y :
    0 <= x <= y -> y <= max_punishment g -> level y <= level x <= level y + (y - x).
  Proof.
    intros Hx Hy.
    destruct (least_level x ltac:(lra)) as ((_ & Fx) & Hp & least_x & _).
    destruct (least_level y ltac:(lra)) as ((_ & Fy) & Hq & least_y & _).
    split; [apply (least_y (least_coverage x (level x)))
           | apply (least_x (least_coverage y (level y)))]; try (split; [lra | easy]).
    - intros [i |] Hi; [| exact (Hp Abstain Hi)]. specialize (Hp _ Hi).
      rewrite attack_gives in *. pose proof (proj1 Fx i Hi). nra.
    - intros [i |] Hi; specialize (Hq _ Hi); [| simpl in *; lra].
      rewrite attack_gives in *. pose proof (proj1 Fy i Hi). nra.
  Qed.
End OneCurve.
