(* The claimed strategy is feasible, and the claimed responses are best ones. *)

From ExactAudit Require Export GeneralChecker.Responses.

(* A round's probability is its share, at the claimed x, over the sum of all shares. [duties] has
   the schedules that each kind of auditor takes in it. *)
Record round := Round { share : list bigZ; audited : list nat; duties : list (list (list nat)) }.

Definition same_list (l m : list nat) : bool := if list_eq_dec Nat.eq_dec l m then true else false.

Lemma same_list_sound l m : same_list l m = true -> l = m.
Proof. unfold same_list. now destruct (list_eq_dec _ _ _). Qed.

Fixpoint staffed (team : list written_auditor) (work : list (list (list nat))) (s : list nat) :=
  match team, work with
  | a :: others, taken :: later =>
      forallb (fun schedule => existsb (same_list schedule) (her_schedules a)) taken
      && at_most (length_of taken) (exact (her_count a))
      && staffed others later (filter (fun i => negb (has (concat taken) i)) s)
  | [], _ => same_list s []
  | _, _ => false
  end.

Lemma staffed_sound team : forall work s,
  staffed team work s = true -> can_audit (map auditor_meaning team) s.
Proof.
  induction team as [|a others IH]; intros work s; [now intros ->%same_list_sound|].
  destruct work as [|taken later]; [easy|]. intros [[own few]%andb_prop rest%IH]%andb_prop. passed.
  eexists taken, _. repeat split; try eassumption.
  - rewrite forallb_forall in own.
    now intros schedule (? & ? & <-%same_list_sound)%own%existsb_exists.
  - intros i Hi. rewrite in_app_iff, filter_In, <- has_spec. destruct (has _ i); auto.
Qed.

Definition added_up {A} (l : list A) (f : A -> poly) : poly :=
  fold_right (fun a rest => f a + rest)%poly (constant 0) l.

Lemma eval_added_up {A} (l : list A) f x : eval (added_up l f) x = total l (fun a => eval (f a) x).
Proof.
  unfold added_up. induction l; cbn [fold_right total]; autorewrite with real; congruence.
Qed.

Section Play.
  Variables (w : written_game) (a : point) (rounds : list round).

  Definition shares (l : list round) : poly := added_up l (fun r => integers (share r)).
  Definition coverage (i : nat) : fraction :=
    Fraction (shares (filter (fun r => has (audited r) i) rounds)) (shares rounds).

  (* A form at the claimed probabilities. *)
  Definition claimed_value (f : form) : fraction :=
    Fraction
      (intercept f * shares rounds
       + added_up (slopes f) (fun t => snd t * top (coverage (fst t))))%poly
      (shares rounds).

  Definition not_negative (f : form) : bool := nonnegative_at a (top (claimed_value f)).

  Definition check_round (r : round) : bool :=
    nonnegative_at a (integers (share r)) && staffed (the_auditors w) (duties r) (audited r)
    && forallb (fun i => Nat.ltb i (length (the_targets w))) (audited r).

  Definition check_feasible : bool :=
    positive_at a (shares rounds) && forallb check_round rounds
    && nonnegative_at a (constant (exact (the_max_punishment w)) - X)%poly
    && not_negative (unspent w).

  (* What he takes gives him at least the level, and what he passes at most the level. *)
  Definition separates (k : nat) (r : list nat) (level : form) : bool :=
    let who := the_attacker w k in
    forallb (fun i => not_negative (if has r i then minus (attacker_form w k i) level
                                    else minus level (attacker_form w k i))) (open_to who)
    && (negb (he_may_abstain who) or_else not_negative level)
    && (equal (length_of r) (exact (his_attacks who))
        or_else he_may_abstain who && not_negative (minus zero level)).

  Definition check_response (k : nat) (r : list nat) : bool :=
    let who := the_attacker w k in
    same_list r (filter (has r) (open_to who)) && at_most (length_of r) (exact (his_attacks who))
    && existsb (separates k r) (zero :: map (attacker_form w k) r).

  Definition check_responses (rs : list (list nat)) : bool :=
    Nat.eqb (length rs) (length (the_attackers w))
    && forallb (fun k => check_response k (nth k rs [])) (indices rs).

  Variable x : R.
  Hypothesis Hx : is_at a x.
  Hypothesis feasible_passed : check_feasible = true.
  Local Notation g := (game_meaning w).

  Definition probability (i : nat) : R := value (coverage i) x.

  Lemma shares_positive : 0 < eval (shares rounds) x.
  Proof. unfold check_feasible in feasible_passed. passed. eauto using positive_at_sound. Qed.

  Lemma rounds_passed r : In r rounds -> check_round r = true.
  Proof. unfold check_feasible in feasible_passed. passed. now apply forallb_forall. Qed.

  Lemma claimed_value_spec f : evaluate f x probability = value (claimed_value f) x.
  Proof.
    pose proof shares_positive. unfold evaluate, value. cbn [claimed_value top bottom].
    rewrite eval_add, eval_mul, eval_added_up.
    rewrite (total_eq _ _
      (fun t => / eval (shares rounds) x * eval (snd t * top (coverage (fst t)))%poly x)).
    - rewrite total_scale. field. lra.
    - intros. rewrite eval_mul. unfold probability, value. cbn [coverage top bottom]. field. lra.
  Qed.

  Lemma not_negative_sound f : not_negative f = true -> 0 <= evaluate f x probability.
  Proof.
    intros test. rewrite claimed_value_spec.
    apply Rle_mult_inv_pos; [exact (nonnegative_at_sound _ _ _ test Hx) | apply shares_positive].
  Qed.

  Theorem strategy_feasible : feasible g x probability.
  Proof.
    pose proof shares_positive as positive. set (all := eval (shares rounds) x) in *.
    destruct (andb_prop _ _ feasible_passed) as [[_ range]%andb_prop affordable].
    apply (nonnegative_at_sound _ _ x) in range; [|easy]. autorewrite with real in range.
    split; [cbn [game_meaning max_punishment]; unfold is_at in Hx; lra|].
    split; [|apply (unspent_spec w x); now apply not_negative_sound].
    exists (map (fun r => (/ all * eval (integers (share r)) x, audited r)) rounds).
    split; [split|].
    - rewrite total_map. cbn [fst]. rewrite total_scale, <- eval_added_up.
      apply Rinv_l, Rgt_not_eq, positive.
    - intros ? (r & <- & [[sign possible]%andb_prop _]%rounds_passed%andb_prop)%in_map_iff.
      split; [|exact (staffed_sound _ _ _ possible)]. cbn [fst]. rewrite Rmult_comm.
      apply Rle_mult_inv_pos; [exact (nonnegative_at_sound _ _ _ sign Hx) | easy].
    - intros i _. unfold probability, value, chance. cbn [coverage top bottom]. fold all.
      unfold shares, Rdiv.
      rewrite total_map, eval_added_up, total_filter, Rmult_comm, <- total_scale.
      apply total_eq. intros. cbn [fst snd]. destruct (has _ _); ring.
  Qed.

  Lemma zero_beyond_targets i : (length (the_targets w) <= i)%nat -> probability i = 0.
  Proof.
    intros Hi. unfold probability, value, Rdiv. cbn [coverage top]. unfold shares at 1.
    rewrite eval_added_up, (total_eq _ _ (fun _ => 0)), total_constant; [ring|].
    intros r [[_ known]%rounds_passed%andb_prop listed%has_spec]%filter_In.
    rewrite forallb_forall in known. apply known, Nat.ltb_lt in listed. lia.
  Qed.

  Lemma check_response_sound k r : check_response k r = true -> best_response g x probability k r.
  Proof.
    intros [[listed%same_list_sound few]%andb_prop (level & _ & test)%existsb_exists]%andb_prop.
    apply andb_prop in test as [[each abstains]%andb_prop full]. rewrite forallb_forall in each.
    unfold best_response. rewrite attacker_is. set (who := the_attacker w k) in *.
    set (u := evaluate level x probability). passed.
    assert (sign : he_may_abstain who = true -> 0 <= u).
    { intros may. rewrite may in abstains. now apply not_negative_sound. }
    assert (room :
      INR (length r) = meaning (his_attacks who) \/ he_may_abstain who = true /\ u <= 0).
    { apply or_else_true in full as [|[may low%not_negative_sound]%andb_prop]; [passed; auto|].
      autorewrite with real in low. right. split; [easy | unfold u; lra]. }
    split.
    - apply allowed_spec. repeat split; try easy. destruct room as [|[]]; congruence.
    - intros other (listed' & few' & all')%allowed_spec. unfold attacker_utility.
      set (payoff := attacker_payoff g x probability k).
      assert (surplus : total other (fun i => payoff i + - u) <= total r (fun i => payoff i + - u)).
      { rewrite listed, listed', !total_filter. apply total_le.
        intros i test%each%not_negative_sound.
        unfold payoff, u. rewrite <- (proj1 (payoff_forms _ _ _ _ _)).
        destruct (has r i), (has other i); rewrite evaluate_minus in test; lra. }
      rewrite !total_plus, !total_constant in surplus.
      change (fun i => payoff i) with payoff in surplus.
      destruct (he_may_abstain who); [specialize (sign eq_refl) | specialize (all' eq_refl)];
        destruct room as [|[]]; easy || nra.
  Qed.

  Theorem responses_best rs : check_responses rs = true -> best_responses g x probability rs.
  Proof.
    intros [counted%Nat.eqb_eq each]%andb_prop. rewrite forallb_forall in each. split.
    - cbn [game_meaning attackers]. now rewrite map_length.
    - intros k ?%in_indices. now apply check_response_sound, each.
  Qed.
End Play.
