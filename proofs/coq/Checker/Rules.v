(* Rules which show that, for x > 0 between two places, an option gives the defender at most V. *)

From ExactAudit Require Export Checker.Floors Checker.Comparisons.

(* Along a floor w, the defender gets at most phi = B + delta_D (U - w) / (x + delta) - c(x). *)
Inductive rule :=
| Along (how : course)   (* phi stays under V *)
| Entering (rate : bigQ) (stop : comparison)
    (* w falls to U or stays above, so the option is out of reach before the right end *)
| Leaving (v : bigQ) (why : reason).
    (* the left end is 0, where phi may have a pole, and beyond it phi is less than v <= V *)

Definition alike (o o' : stakes) : bool :=
  equal (U_of o) (U_of o') && equal (delta_of o) (delta_of o')
  && equal (B_of o) (B_of o') && equal (delta_D_of o) (delta_D_of o').

Section Rules.
  Variables (e : exact_game) (c : claim) (chosen : response).

  Definition phi (o : stakes) (w : fraction) : fraction := payoff e o (coverage_along o w).

  Definition is_chosen (r : response) : bool :=
    match r, chosen with
    | Attack i, Attack j => Nat.eqb i j
    | Abstain, Abstain => true
    | _, _ => false
    end.

  (* The claimed response is the only one with these stakes. *)
  Definition only_chosen (o : stakes) : bool :=
    let no_twin r := is_chosen r or_else negb (alike o (stakes_of e r)) in
    if alike o (stakes_of e chosen)
    then all_targets e (fun i => no_twin (Attack i)) && implb (may_abstain e) (no_twin Abstain)
    else false.

  Definition at_most_V (v : bigQ) : bool := at_least_at (best_x c) (best_function c) (constant v).

  Definition check_rule (left right : place) (w : fraction) (o : stakes) (how : rule) : bool :=
    let a := point_of c left in
    let b := point_of c right in
    match how with
    | Along how =>
        implb (looks_left how) (less 0 (low a))
        && stays_under c (only_chosen o) left right (phi o w) how
    | Entering rate stop =>
        let gap := excess w (constant (U_of o)) in
        less 0 rate && nonnegative_at b gap
        && nonnegative_between a b Bernstein (derivative (- gap) - constant rate)%poly
        && no_more c (only_chosen o) right (phi o w) stop
    | Leaving v why =>
        let slack := (- excess (phi o w) (constant v))%poly in
        at_most (high a) 0 && at_most_V v && positive_inside a b why slack && positive_at b slack
    end.

  (* The quick test of many options, against a floor that is a short polynomial. *)
  Definition sifted (left right : place) (line : poly) (o : stakes) : bool :=
    positive_on (low (point_of c left)) (high (point_of c right)) (line - constant (U_of o))%poly
    or_else stays_under c false left right (phi o (over_one line)) (Below Bernstein).

  Variables (g : audit_game) (best V : R).
  Hypothesis faithful : represents e g.
  Hypothesis claimed : claims c best V.

  Definition beaten (o : stakes) (x : R) : Prop :=
    forall p r, feasible g x p -> best_response g x p r -> alike o (stakes_of e r) = true ->
      harmless c best V (r = chosen) x (defender_utility g x p r).

  Lemma only_chosen_sound o r :
    only_chosen o = true -> allowed g r -> alike o (stakes_of e r) = true -> r = chosen.
  Proof.
    unfold only_chosen. destruct (alike o (stakes_of e chosen)); [|easy].
    intros [targets abstention]%andb_prop Hr same.
    assert (test : (is_chosen r or_else negb (alike o (stakes_of e r))) = true).
    { destruct r as [i|]; [exact (all_targets_sound _ _ _ faithful targets i Hr)|].
      now rewrite (dummy_is _ _ faithful), Hr in abstention. }
    rewrite same in test. apply or_else_true in test as [test|]; [|easy]. revert test. clear.
    unfold is_chosen. destruct r, chosen; try easy. now intros ->%Nat.eqb_eq.
  Qed.

  Lemma at_most_V_sound v : at_most_V v = true -> real v <= V.
  Proof.
    intros test. destruct claimed as [? ? <- _ _]. rewrite <- (eval_constant v best).
    now apply (at_least_at_sound (best_x c)).
  Qed.

  Lemma alike_refl o : alike o o = true.
  Proof.
    assert (same : forall q, equal q q = true).
    { intros q. unfold equal, at_most. destruct (less_spec q q); [lra | easy]. }
    unfold alike. now rewrite !same.
  Qed.

  (* What is known when an option with these stakes is attacked. *)
  Lemma attacked_with o x p r :
    feasible g x p -> best_response g x p r -> alike o (stakes_of e r) = true ->
    attacker_utility g x p r = real (U_of o) - chance p r * (x + real (delta_of o)) /\
    defender_utility g x p r
      = real (B_of o) + real (delta_D_of o) * chance p r - eval (cost_of e) x /\
    0 <= x /\ 0 <= chance p r <= 1 /\ 0 <= real (delta_of o) /\ 0 <= real (delta_D_of o).
  Proof.
    intros is_feasible [Hr _] [[[->%equal_sound ->%equal_sound]%andb_prop ->%equal_sound]%andb_prop
      ->%equal_sound]%andb_prop.
    pose proof (utilities e g x p r faithful).
    pose proof (option_signs e g x p r faithful is_feasible Hr).
    destruct is_feasible as [? _]. cbv zeta in *. tauto.
  Qed.

  Lemma beaten_alike o o' x : alike o o' = true -> beaten o x -> beaten o' x.
  Proof.
    intros first is_beaten p r ? ? second. apply is_beaten; try easy.
    assert (equal_trans : forall a b c, equal a b = true -> equal b c = true -> equal a c = true).
    { intros a b d ?%equal_sound ?%equal_sound. unfold equal, at_most.
      destruct (less_spec d a), (less_spec a d); easy || lra. }
    unfold alike in *. rewrite !andb_true_iff in *. intuition eauto.
  Qed.

  Lemma out_of_reach o w x : is_floor g w x -> real (U_of o) < value w x -> beaten o x.
  Proof.
    intros [_ floor] unreached p r is_feasible is_best same.
    specialize (floor p r is_feasible is_best).
    pose proof (attacked_with o x p r is_feasible is_best same). nra.
  Qed.

  Lemma phi_bounds o w x : is_floor g w x ->
    0 < x -> (0 <= real (delta_of o) ->
      harmless c best V (only_chosen o = true) x (value (phi o w) x)) -> beaten o x.
  Proof.
    intros [defined floor] positive bounded p r is_feasible is_best same.
    specialize (floor p r is_feasible is_best).
    destruct (attacked_with o x p r is_feasible is_best same)
      as (attacker & -> & _ & _ & Hdelta & ?).
    assert (no_pole : 0 < x + real (delta_of o)) by lra.
    destruct (coverage_along_spec o w x defined no_pole) as [? most].
    apply harmless_less with (1 := bounded Hdelta);
      [|intros only; apply (only_chosen_sound o r only (proj1 is_best) same)].
    unfold phi. rewrite value_payoff by easy.
    enough (chance p r <= value (coverage_along o w) x) by nra.
    rewrite most. apply Rmult_le_reg_r with (1 := no_pole). field_simplify; lra.
  Qed.

  Lemma phi_defined o w x :
    0 < eval (bottom w) x -> 0 < x + real (delta_of o) -> 0 < eval (bottom (phi o w)) x.
  Proof. apply coverage_along_spec. Qed.

  Theorem check_rule_sound left right w o how a b x :
    check_rule left right w o how = true -> located best left a -> located best right b ->
    (forall y, 0 < y -> 0 < eval (bottom w) y) -> is_floor g w x ->
    a <= x <= b -> 0 < x -> beaten o x.
  Proof.
    intros test at_a at_b defined floor between positive.
    pose proof (located_at _ _ _ _ _ claimed at_a) as Ha.
    pose proof (located_at _ _ _ _ _ claimed at_b) as Hb.
    pose proof (nonnegative_between_sound _ _ _ _ Ha Hb) as signs.
    assert (phi_positive : 0 <= real (delta_of o) ->
      forall y, 0 < y -> 0 < eval (bottom (phi o w)) y).
    { intros ? y ?. apply phi_defined; [auto | lra]. }
    destruct how as [how|rate stop|v why]; cbn [check_rule] in test.
    - apply andb_prop in test as [beyond_zero stays].
      apply (phi_bounds _ _ _ floor positive). intros Hdelta.
      apply (stays_under_sound _ _ _ _ _ _ _ _ _ _ _ claimed at_a at_b between) with (2 := stays).
      intros y Hy. apply (phi_positive Hdelta). destruct (looks_left how); [|lra].
      cbn [implb] in beyond_zero. passed. unfold is_at in Ha. lra.
    - apply andb_prop in test as [[[strict%less_sound above]%andb_prop falls]%andb_prop ends].
      rewrite real_0 in strict. destruct (Req_dec x b) as [->|before].
      + apply (phi_bounds _ _ _ floor positive). intros Hdelta.
        eapply no_more_sound; try eassumption. now apply phi_positive.
      + apply (out_of_reach _ _ _ floor). set (gap := excess _ _) in *.
        apply (nonnegative_at_sound _ _ b) in above; [|easy].
        assert (fallen : eval gap b + real rate * (b - x) <= eval gap x).
        { apply poly_falls; [easy|]. intros y Hy. specialize (signs _ _ falls y).
          rewrite eval_sub, eval_constant in signs. lra. }
        assert (gap_positive : 0 < eval gap x) by nra. specialize (defined x positive).
        unfold gap in gap_positive. rewrite eval_excess, eval_constant in gap_positive by easy. nra.
    - apply andb_prop in test as [[[origin bound%at_most_V_sound]%andb_prop inside]%andb_prop stop].
      apply (phi_bounds _ _ _ floor positive). intros Hdelta. left.
      specialize (phi_positive Hdelta x positive). passed.
      assert (slack : 0 < eval (- excess (phi o w) (constant v))%poly x).
      { destruct (Req_dec x b) as [->|before]; [exact (positive_at_sound _ _ _ stop Hb)|].
        apply (positive_inside_sound _ _ _ _ _ _ _ Ha Hb inside). unfold is_at in Ha. lra. }
      rewrite eval_opp, eval_excess, eval_constant in slack by easy. nra.
  Qed.

  Theorem sifted_sound left right line o a b x :
    sifted left right line o = true -> located best left a -> located best right b ->
    is_floor g (over_one line) x -> a <= x <= b -> 0 < x -> beaten o x.
  Proof.
    intros [unreached|below]%or_else_true at_a at_b floor between positive.
    - apply (located_at _ _ _ _ _ claimed) in at_a, at_b. unfold is_at in *.
      apply (positive_on_sound _ _ _ x) in unreached; try lra.
      apply (out_of_reach _ _ _ floor). autorewrite with real in *. lra.
    - apply (phi_bounds _ _ _ floor positive). intros Hdelta.
      apply (stays_under_sound _ _ _ _ _ _ _ _ _ _ _ claimed at_a at_b between) in below.
      + now apply harmless_less with (1 := below); [right|].
      + cbn [looks_left]. intros y Hy. apply phi_defined; [rewrite bottom_over_one|]; lra.
  Qed.
End Rules.
