(* A general game with rational numbers, and its utilities as forms. *)

From ExactAudit Require Export GeneralChecker.Forms.

Record written_target := WrittenTarget {
  its_name : string;
  its_fine_rate : literal; its_revenue : literal; its_audit_cost : literal; its_effort : literal }.
Inductive written_access := WrittenOpen (da du aa au : literal) | WrittenClosed.
Record written_attacker := WrittenAttacker {
  his_name : string; his_weight : literal; his_attacks : literal; he_may_abstain : bool;
  his_options : list written_access }.
Record written_auditor := WrittenAuditor {
  her_name : string; her_count : literal; her_schedules : list (list nat) }.
Record written_game := WrittenGame {
  the_targets : list written_target;
  the_attackers : list written_attacker;
  the_auditors : list written_auditor;
  the_budget : option literal;
  the_cost : list literal;
  the_max_punishment : literal }.

Definition target_meaning (t : written_target) : target :=
  Target (its_name t) (meaning (its_fine_rate t)) (meaning (its_revenue t))
    (meaning (its_audit_cost t)) (meaning (its_effort t)).
Definition access_meaning (o : written_access) : access :=
  match o with
  | WrittenOpen da du aa au => Open (meaning da) (meaning du) (meaning aa) (meaning au)
  | WrittenClosed => Closed
  end.
Definition attacker_meaning (a : written_attacker) : attacker :=
  Build_attacker (his_name a) (meaning (his_weight a)) (meaning (his_attacks a)) (he_may_abstain a)
    (map access_meaning (his_options a)).
Definition auditor_meaning (a : written_auditor) : auditor :=
  Build_auditor (her_name a) (meaning (her_count a)) (her_schedules a).
Definition game_meaning (w : written_game) : general_game :=
  Build_general_game (map target_meaning (the_targets w)) (map attacker_meaning (the_attackers w))
    (map auditor_meaning (the_auditors w)) (option_map meaning (the_budget w))
    (map meaning (the_cost w)) (meaning (the_max_punishment w)).

Definition length_of {A} (l : list A) : bigQ := exact (Whole (Z.of_nat (length l))).

Lemma real_length {A} (l : list A) : real (length_of l) = INR (length l).
Proof. unfold length_of. now rewrite real_exact, INR_IZR_INZ. Qed.

#[export] Hint Rewrite @real_length : real.

Definition open_to (a : written_attacker) : list nat :=
  filter (fun i => if nth i (his_options a) WrittenClosed then true else false)
    (indices (his_options a)).

Lemma access_at a i : nth i (options (attacker_meaning a)) Closed
  = access_meaning (nth i (his_options a) WrittenClosed).
Proof. apply (map_nth access_meaning _ WrittenClosed). Qed.

Lemma open_to_spec a : open_targets (attacker_meaning a) = open_to a.
Proof.
  unfold open_targets, open_to. cbn [attacker_meaning options]. rewrite indices_map.
  apply filter_ext. intros i. change Closed with (access_meaning WrittenClosed). rewrite map_nth.
  now destruct (nth _ _ _).
Qed.

Section Utilities.
  Variable w : written_game.
  Local Notation g := (game_meaning w).
  Local Notation number l := (constant (exact l)).

  Definition the_target i : written_target :=
    nth i (the_targets w) (WrittenTarget "" (Whole 0) (Whole 0) (Whole 0) (Whole 0)).
  Definition the_attacker k : written_attacker :=
    nth k (the_attackers w) (WrittenAttacker "" (Whole 0) (Whole 0) true []).

  Lemma target_is i : target_at g i = target_meaning (the_target i).
  Proof. unfold the_target. now rewrite <- (map_nth target_meaning). Qed.

  Lemma attacker_is k : attacker_at g k = attacker_meaning (the_attacker k).
  Proof. unfold the_attacker. now rewrite <- (map_nth attacker_meaning). Qed.

  Definition fine (i : nat) : poly := (number (its_fine_rate (the_target i)) * X)%poly.

  Definition attacker_form (k i : nat) : form :=
    match nth i (his_options (the_attacker k)) WrittenClosed with
    | WrittenOpen _ _ aa au => Form (number au) [(i, (number aa - number au - fine i)%poly)]
    | WrittenClosed => zero
    end.

  Definition defender_form (k i : nat) : form :=
    match nth i (his_options (the_attacker k)) WrittenClosed with
    | WrittenOpen da du _ _ => Form (number du)
        [(i, (number da - number du + number (its_revenue (the_target i)) * fine i)%poly)]
    | WrittenClosed => zero
    end.

  Lemma payoff_forms x p k i :
    evaluate (attacker_form k i) x p = attacker_payoff g x p k i /\
    evaluate (defender_form k i) x p = defender_payoff g x p k i.
  Proof.
    unfold attacker_form, defender_form, attacker_payoff, defender_payoff, fine.
    rewrite attacker_is, access_at, target_is. destruct (nth _ _ _); [|now rewrite evaluate_zero].
    unfold evaluate.
    cbn [access_meaning target_meaning fine_rate revenue intercept slopes total fst snd].
    autorewrite with real. split; ring.
  Qed.

  (* What the attacks of attacker k give the defender, before his weight. *)
  Definition gain_form (k : nat) (r : list nat) : form := sum_of r (defender_form k).

  Lemma evaluate_gain k r x p : evaluate (gain_form k r) x p = total r (defender_payoff g x p k).
  Proof. unfold gain_form. rewrite evaluate_sum. apply total_eq. intros. apply payoff_forms. Qed.

  Definition by_target (field : written_target -> literal) : list (nat * bigQ) :=
    map (fun i => (i, exact (field (the_target i)))) (indices (the_targets w)).

  Definition weights : list (nat * bigQ) :=
    map (fun k => (k, exact (his_weight (the_attacker k)))) (indices (the_attackers w)).

  (* Minus the costs of the punishment and of the audits. *)
  Definition expenses : form :=
    left_of (- (X * exact_polynomial (the_cost w)))%poly (by_target its_audit_cost).

  Definition gain x p (rs : list (list nat)) (k : nat) : R :=
    total (nth k rs []) (defender_payoff g x p k).

  Lemma defender_utility_is x p rs : defender_utility g x p rs =
    total weights (fun t => real (snd t) * gain x p rs (fst t)) + evaluate expenses x p.
  Proof.
    unfold defender_utility, expenses, weights, by_target.
    rewrite evaluate_left_of, !total_map, eval_opp, eval_mul, eval_X, eval_exact_polynomial.
    cbn [game_meaning attackers targets cost fst snd]. rewrite !indices_map.
    rewrite (total_eq (indices (the_attackers w)) _
      (fun k => real (exact (his_weight (the_attacker k))) * gain x p rs k))
      by (intros; now rewrite attacker_is, real_exact).
    rewrite (total_eq (indices (the_targets w)) _
      (fun i => real (exact (its_audit_cost (the_target i))) * p i))
      by (intros; now rewrite target_is, real_exact).
    ring.
  Qed.

  Definition unspent : form :=
    match the_budget w with Some b => left_of (number b) (by_target its_effort) | None => zero end.

  Lemma unspent_spec x p : 0 <= evaluate unspent x p <-> forall b, budget g = Some b ->
    total (indices (targets g)) (fun i => effort (target_at g i) * p i) <= b.
  Proof.
    unfold unspent. cbn [game_meaning budget targets]. destruct (the_budget w) as [b|].
    - unfold by_target. rewrite evaluate_left_of, total_map, eval_constant, real_exact, indices_map.
      cbn [fst snd option_map].
      rewrite (total_eq _ _ (fun i => effort (target_at g i) * p i))
        by (intros; now rewrite target_is, real_exact).
      split; [intros ? ? [= <-] | intros within; specialize (within _ eq_refl)]; lra.
    - rewrite evaluate_zero. split; [easy | now right].
  Qed.
End Utilities.
