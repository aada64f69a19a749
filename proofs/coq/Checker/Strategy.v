(* The claimed strategy is feasible, and the claimed response is a best one. *)

From ExactAudit Require Export Checker.Floors.

(* At x, the attacker is held to the level. The targets with U above the threshold are audited
   just enough for that. If the attacked target is not one of them, its p is the spare coverage. *)
Record strategy := {
  punishment : point;
  level : floor;
  threshold : bigQ;
  spare : bigQ }.

Section Strategy.
  Variables (e : exact_game) (s : strategy) (r : response).
  (* [floor_function e (level s)], computed once. *)
  Variable u : fraction.

  Definition audited (i : nat) : bool := Nat.ltb i (count e) && above e (threshold s) i.
  Definition attacked (i : nat) : bool :=
    match r with Attack t => Nat.eqb i t | Abstain => false end.

  Definition coverage (i : nat) : fraction :=
    if audited i then coverage_along (row e i) u
    else over_one (constant (if attacked i then spare s else 0)).

  Definition defender_function : fraction :=
    payoff e (stakes_of e r)
      (match r with Attack t => coverage t | Abstain => over_one (constant 0) end).

  Definition check_feasible : bool :=
    let a := punishment s in
    let members := Resources (threshold s) in
    nonnegative_at a (constant (max_punishment_of e) - X)%poly
    && positive_at a (bottom u)
    && regular_from e members (low a)
    && all_targets e (fun i => within a (coverage i) 0 1)
    && at_most 0 (spare s)
    && nonnegative_at a (difference u (floor_of e (alpha_of e members) (resources_of e - spare s))).

  Definition check_response : bool :=
    let a := punishment s in
    at_least_at a u (constant (threshold s))
    && (negb (may_abstain e) or_else at_least_at a u (constant 0))
    && match r with
       | Abstain => may_abstain e && at_most_at a u (constant 0)
       | Attack t =>
           let o := row e t in
           Nat.ltb t (count e)
           && (audited t or_else at_most_at a u
                 (constant (U_of o) - constant (spare s) * (X + constant (delta_of o)))%poly)
       end.

  Variables (g : audit_game) (x : R).
  Hypothesis faithful : represents e g.
  Hypothesis Hx : is_at (punishment s) x.
  Hypothesis feasible_passed : check_feasible = true.

  Definition probability (i : nat) : R := value (coverage i) x.

  Lemma level_defined : 0 < eval (bottom u) x.
  Proof. unfold check_feasible in feasible_passed. passed. eauto using positive_at_sound. Qed.

  Lemma members_regular : regular g (alpha_of e (Resources (threshold s))) x.
  Proof.
    unfold check_feasible in feasible_passed. passed.
    eapply regular_from_sound; [easy | eassumption | apply Hx].
  Qed.

  Lemma probability_cases i : (i < size g)%nat ->
    if above e (threshold s) i
    then 0 < x + delta (target_at g i) /\ probability i = tight (target_at g i) x (value u x)
    else probability i = if attacked i then real (spare s) else 0.
  Proof.
    intros Hi. unfold probability, coverage, audited. rewrite (count_is _ _ faithful).
    rewrite (proj2 (Nat.ltb_lt _ _) Hi). pose proof (members_regular i Hi) as no_pole.
    cbn [alpha_of andb] in *. destruct (above _ _ _).
    - rewrite real_1 in no_pole. specialize (no_pole R1_neq_R0). split; [easy|].
      unfold tight. rewrite <- (U_is _ _ faithful), <- (delta_is _ _ faithful) in *.
      now apply coverage_along_spec; [apply level_defined|].
    - destruct (attacked i); now autorewrite with real.
  Qed.

  Lemma probability_range i : (i < size g)%nat ->
    0 < eval (bottom (coverage i)) x /\ 0 <= probability i <= 1.
  Proof.
    intros Hi. unfold check_feasible in feasible_passed. passed.
    assert (test : within (punishment s) (coverage i) 0 1 = true).
    { now apply (all_targets_sound e g (fun i => within _ (coverage i) 0 1)). }
    apply (within_sound _ _ _ _ x) in test; [|easy]. now rewrite real_0, real_1 in test.
  Qed.

  Theorem strategy_feasible : feasible g x probability.
  Proof.
    pose proof level_defined as defined. pose proof feasible_passed as tests.
    apply andb_prop in tests as [tests fits]. apply andb_prop in tests as [tests spare_sign].
    do 3 apply andb_prop in tests as [tests _]. apply at_most_sound in spare_sign.
    apply (nonnegative_at_sound _ _ x) in tests, fits; try easy.
    autorewrite with real in tests, spare_sign. rewrite (max_punishment_is _ _ faithful) in tests.
    split; [unfold is_at in Hx; lra|]. split; [apply probability_range|].
    set (alpha := alpha_of e _) in fits.
    assert (members : sum (size g) (fun i => real (alpha i) * tight (target_at g i) x (value u x))
                      <= real (resources_of e - spare s)).
    { apply (floor_of_spec e g faithful); [apply members_regular|].
      rewrite eval_difference, (eval_top u) in fits by easy. nra. }
    assert (others : sum (size g) (fun i => if attacked i then real (spare s) else 0)
      <= real (spare s)).
    { unfold attacked. destruct r; [rewrite sum_single; destruct (Nat.ltb _ _); lra|].
      generalize (size g). intros n. induction n; simpl; lra. }
    rewrite real_sub, (resources_are _ _ faithful) in members.
    pose proof (Rplus_le_compat _ _ _ _ members others) as total. rewrite <- sum_plus in total.
    eapply Rle_trans; [apply sum_le | eapply Rle_trans; [exact total | lra]].
    intros i cases%probability_cases. cbn [alpha alpha_of].
    destruct (above _ _ _), (attacked i); autorewrite with real; lra.
  Qed.

  Hypothesis response_passed : check_response = true.

  Lemma audited_is_held i : (i < size g)%nat -> above e (threshold s) i = true ->
    attacker_utility g x probability (Attack i) = value u x.
  Proof.
    intros cases%probability_cases member. rewrite member in cases. destruct cases as [? tight_p].
    rewrite attacker_utility_attack, tight_p. unfold tight. field. lra.
  Qed.

  Lemma all_are_held r' : allowed g r' -> attacker_utility g x probability r' <= value u x.
  Proof.
    pose proof level_defined as defined. pose proof response_passed as tests.
    apply andb_prop in tests as [[over_threshold over_zero]%andb_prop _].
    destruct r' as [i|]; intros Hr.
    - destruct (above e (threshold s) i) eqn:member; [right; now apply audited_is_held|].
      apply (at_least_at_sound _ _ _ x) in over_threshold; try easy.
      rewrite eval_constant in over_threshold. unfold above in member.
      destruct (less_spec (threshold s) (U_of (row e i))) as [|tempts]; [easy|].
      rewrite (U_is _ _ faithful) in tempts. rewrite attacker_utility_attack.
      pose proof (probability_range i Hr). pose proof (delta_signs _ _ faithful i Hr).
      unfold is_at in Hx. nra.
    - rewrite (dummy_is _ _ faithful), Hr in over_zero.
      apply (at_least_at_sound _ _ _ x) in over_zero; try easy.
      now autorewrite with real in over_zero.
  Qed.

  Lemma response_reaches_level : allowed g r /\ attacker_utility g x probability r = value u x.
  Proof.
    enough (allowed g r /\ value u x <= attacker_utility g x probability r) as [Hr ?]
      by (pose proof (all_are_held r Hr); split; [easy | lra]).
    pose proof level_defined as defined. pose proof (proj2 (andb_prop _ _ response_passed)) as test.
    pose proof probability_cases as cases. pose proof audited_is_held as held.
    unfold attacked in cases.
    revert test cases held. generalize probability. intros p.
    destruct r as [t|]; intros [Hr test]%andb_prop cases held.
    - unfold audited in test. rewrite Hr in test. apply Nat.ltb_lt in Hr.
      rewrite (count_is _ _ faithful) in Hr. split; [easy|].
      specialize (cases t Hr). specialize (held t Hr). rewrite Nat.eqb_refl in cases.
      destruct (above _ _ _); [now rewrite held; [right|]|].
      apply (at_most_at_sound _ _ _ x) in test; try easy. autorewrite with real in test.
      now rewrite attacker_utility_attack, cases, <- (U_is _ _ faithful),
        <- (delta_is _ _ faithful).
    - rewrite (dummy_is _ _ faithful) in Hr. split; [easy|].
      apply (at_most_at_sound _ _ _ x) in test; try easy. now autorewrite with real in test.
  Qed.

  Theorem response_best : best_response g x probability r.
  Proof.
    destruct response_reaches_level as [Hr reached]. split; [easy|].
    rewrite reached. exact all_are_held.
  Qed.

  Lemma defender_function_spec : 0 < eval (bottom defender_function) x /\
    defender_utility g x probability r = value defender_function x.
  Proof.
    rewrite (proj2 (utilities e g x probability r faithful)). unfold defender_function.
    set (p := match r with Attack t => coverage t | Abstain => _ end).
    assert (0 < eval (bottom p) x /\ chance probability r = value p x) as [? ->].
    { pose proof (proj1 response_reaches_level) as Hr. pose proof probability_range as range.
      revert p Hr range. unfold probability. generalize coverage. intros c.
      destruct r; cbn [chance allowed]; intros Hr range.
      - split; [now apply range | easy].
      - autorewrite with real. lra. }
    now rewrite value_payoff.
  Qed.

  Lemma zero_beyond_targets i : (size g <= i)%nat -> probability i = 0.
  Proof.
    intros Hi. unfold probability, coverage, audited.
    rewrite (count_is _ _ faithful), (proj2 (Nat.ltb_ge _ _) Hi). cbn [andb].
    replace (attacked i) with false; [now autorewrite with real|].
    pose proof (proj1 response_reaches_level) as Hr. unfold attacked.
    revert Hi Hr. clear. destruct r; [|easy]. simpl. intros. symmetry. apply Nat.eqb_neq. lia.
  Qed.
End Strategy.
