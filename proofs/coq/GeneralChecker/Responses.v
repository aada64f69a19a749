(* What is known of an attacker's response, and the inequalities that follow if it is a best one. *)

From Coq Require Import Permutation.
From ExactAudit Require Export GeneralChecker.Written.

Definition right_length (a : written_attacker) (r : list nat) : Prop :=
  INR (length r) <= meaning (his_attacks a) /\
  (he_may_abstain a = false -> INR (length r) = meaning (his_attacks a)).

Lemma open_distinct a : NoDup (open_to a).
Proof. apply NoDup_filter, seq_NoDup. Qed.

Lemma allowed_spec a r : allowed (attacker_meaning a) r <->
  r = filter (has r) (open_to a) /\ right_length a r.
Proof.
  unfold allowed, right_length. rewrite open_to_spec. cbn [attacker_meaning may_abstain attacks].
  split; intros [listed sized]; split; [| | now exists (has r) |].
  - destruct listed as [chosen ->]. apply filter_ext_in. intros i Hi.
    apply eq_true_iff_eq. rewrite has_spec, filter_In. tauto.
  - destruct (he_may_abstain a); split; easy || lra.
  - destruct (he_may_abstain a); now apply sized.
Qed.

(* He attacks all that he [surely] does, and nothing but what he [possibly] does. *)
Record knowledge := Known { surely : list nat; possibly : list nat }.

Definition true_of (known : knowledge) (r : list nat) : Prop :=
  NoDup (surely known) /\ incl (surely known) r /\ incl r (possibly known).

Section Attacker.
  Variables (w : written_game) (k : nat).
  Local Notation a := (the_attacker w k).
  Local Notation most := (exact (his_attacks a)).

  Definition nothing_known : knowledge := Known [] (open_to a).

  Definition with_target (known : knowledge) (t : nat) : knowledge :=
    let sure := if has (surely known) t then surely known else t :: surely known in
    Known sure (if at_most most (length_of sure) then sure else possibly known).

  Definition without_target (known : knowledge) (t : nat) : knowledge :=
    Known (surely known) (filter (fun i => negb (Nat.eqb i t)) (possibly known)).

  (* Less than is known, or just as much if the two lists claim more. *)
  Definition weakened (known : knowledge) (sure possible : list nat) : knowledge :=
    Known (filter (has sure) (surely known))
      (if forallb (has possible) (possibly known) then possible else possibly known).

  Definition too_few (known : knowledge) : bool :=
    negb (he_may_abstain a) && less (length_of (possibly known)) most.

  Definition fixed_response (known : knowledge) : option (list nat) :=
    if forallb (has (surely known)) (possibly known)
    then Some (filter (has (surely known)) (open_to a)) else None.

  (* None stands for an attack that is not made. *)
  Definition takes (known : knowledge) (t : option nat) : bool :=
    match t with
    | Some t => has (surely known) t
    | None => at_most (length_of (possibly known) + 1) most
    end.

  Definition passes (known : knowledge) (s : option nat) : bool :=
    match s with
    | Some s => has (open_to a) s && negb (has (possibly known) s)
    | None => he_may_abstain a
    end.

  Definition option_form (t : option nat) : form :=
    match t with Some t => attacker_form w k t | None => zero end.

  (* By how much he prefers t to s, or 0 if he is not known to take t and pass s. *)
  Definition preference (known : knowledge) (t s : option nat) : form :=
    if takes known t && passes known s then minus (option_form t) (option_form s) else zero.

  Variables (x : R) (p : nat -> R) (r : list nat).
  Hypothesis is_best : best_response (game_meaning w) x p k r.

  Lemma response_is : r = filter (has r) (open_to a) /\ right_length a r.
  Proof. apply allowed_spec. rewrite <- attacker_is. apply is_best. Qed.

  Lemma response_distinct : NoDup r.
  Proof. rewrite (proj1 response_is). apply NoDup_filter, open_distinct. Qed.

  Lemma response_open : incl r (open_to a).
  Proof. rewrite (proj1 response_is). apply incl_filter. Qed.

  Lemma nothing_known_sound : true_of nothing_known r.
  Proof. split; [constructor | split; [easy | apply response_open]]. Qed.

  Lemma with_target_sound known t : true_of known r -> In t r -> true_of (with_target known t) r.
  Proof.
    intros (distinct & sure & possible) attacked. unfold with_target.
    set (more := if has _ _ then _ else _).
    assert (NoDup more /\ incl more r) as [? ?].
    { unfold more. destruct (has _ t) eqn:old; [easy|]. split; [|now apply incl_cons].
      constructor; [|easy]. now rewrite <- has_spec, old. }
    repeat split; try easy. cbn [possibly]. destruct (at_most _ _) eqn:full; [|easy]. passed.
    apply NoDup_length_incl; try easy. apply INR_le. destruct response_is as (_ & ? & _). lra.
  Qed.

  Lemma without_target_sound known t :
    true_of known r -> ~ In t r -> true_of (without_target known t) r.
  Proof.
    intros (distinct & sure & possible) spared. repeat split; try easy. intros i Hi.
    apply filter_In. split; [auto|]. now destruct (Nat.eqb_spec i t) as [->|].
  Qed.

  Lemma weakened_sound known sure possible :
    true_of known r -> true_of (weakened known sure possible) r.
  Proof.
    intros (distinct & taken & within). split; [now apply NoDup_filter | split].
    - intros i [? _]%filter_In. auto.
    - cbn [weakened possibly]. destruct (forallb _ _) eqn:all; [|easy].
      rewrite forallb_forall in all. intros i Hi. apply has_spec. auto.
  Qed.

  Lemma at_most_possible known : true_of known r -> INR (length r) <= INR (length (possibly known)).
  Proof. intros (_ & _ & ?). apply le_INR, NoDup_incl_length; [apply response_distinct | easy]. Qed.

  Lemma too_few_sound known : true_of known r -> too_few known = true -> False.
  Proof.
    intros ?%at_most_possible [must%negb_true_iff few]%andb_prop. passed.
    destruct response_is as (_ & _ & all). specialize (all must). lra.
  Qed.

  Lemma fixed_response_sound known r' : true_of known r -> fixed_response known = Some r' -> r = r'.
  Proof.
    intros (_ & sure & possible). unfold fixed_response.
    destruct (forallb _ _) eqn:all; [rewrite forallb_forall in all | easy]. intros [= <-].
    rewrite (proj1 response_is). apply filter_ext. intros i. apply eq_true_iff_eq.
    split; [intros ?%has_spec | rewrite !has_spec]; auto.
  Qed.

  Local Notation payoff := (attacker_payoff (game_meaning w) x p k).

  Lemma best_in_any_order other : NoDup other -> incl other (open_to a) -> right_length a other ->
    total other payoff <= total r payoff.
  Proof.
    intros distinct open sized.
    assert (sorted : Permutation other (filter (has other) (open_to a))).
    { apply NoDup_Permutation; [easy | apply NoDup_filter, open_distinct|]. intros i.
      rewrite filter_In, has_spec. split; [auto | easy]. }
    rewrite (total_permuted _ _ _ sorted). apply is_best. rewrite attacker_is. split.
    - exists (has other). now rewrite open_to_spec.
    - rewrite <- (Permutation_length sorted). cbn [attacker_meaning may_abstain attacks].
      destruct sized. destruct (he_may_abstain a); auto.
  Qed.

  Theorem preference_sound known t s : true_of known r -> 0 <= evaluate (preference known t s) x p.
  Proof.
    intros truth. pose proof (at_most_possible _ truth). destruct truth as (_ & sure & possible).
    unfold preference. destruct (_ && _) eqn:test; [|rewrite evaluate_zero; lra].
    apply andb_prop in test as [taken spared]. rewrite evaluate_minus.
    destruct response_is as (_ & few & all). pose proof response_distinct as distinct.
    (* The response without t, which has room for one more attack. *)
    assert (exists kept, NoDup kept /\ incl kept r /\ right_length a (0%nat :: kept) /\
      total r payoff = evaluate (option_form t) x p + total kept payoff)
      as (kept & ? & within & room & split).
    { unfold right_length. destruct t as [t|]; cbn [takes option_form] in *.
      - apply has_spec, sure, in_split in taken as (before & after & parts).
        assert (moved : Permutation r (t :: before ++ after))
          by (rewrite parts; symmetry; apply Permutation_middle).
        exists (before ++ after). rewrite (Permutation_length moved) in few, all.
        rewrite (total_permuted _ _ _ moved), (proj1 (payoff_forms _ _ _ _ _)).
        repeat split; try easy; [apply (NoDup_remove_1 _ _ t); now rewrite <- parts|].
        intros i Hi. apply (Permutation_in _ (Permutation_sym moved)). now right.
      - passed. exists r. cbn [length]. rewrite S_INR, evaluate_zero.
        repeat split; try easy; try lra. intros ?%all. lra. }
    pose proof (incl_tran within response_open) as open.
    destruct s as [s|]; cbn [passes option_form] in *.
    - apply andb_prop in spared as [?%has_spec absent%negb_true_iff].
      rewrite (proj1 (payoff_forms _ _ _ _ s)).
      enough (total (s :: kept) payoff <= total r payoff) by (cbn [total] in *; lra).
      apply best_in_any_order; [constructor; [|easy] | now apply incl_cons | exact room].
      intros listed%within%possible%has_spec. congruence.
    - rewrite evaluate_zero. enough (total kept payoff <= total r payoff) by lra.
      apply best_in_any_order; try easy. destruct room as [room _]. cbn [length] in room.
      rewrite S_INR in room. split; [lra | congruence].
  Qed.
End Attacker.
