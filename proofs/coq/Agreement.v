(* General.v agrees with Model.v on the games of Model.v, whose resources are a whole number k.

   The work is to show that probabilities which sum to at most k come from a lottery over sets of
   at most k targets. Shift probability between two targets, either way, until one has 0 or 1. The
   coverage is a mixture of the two results, and each of them has fewer fractions. *)

From Coq Require Import Bool PeanoNat Compare_dec Lia Lra.
From ExactAudit Require Model.
From ExactAudit Require Import General Totals.

(* `prove` writes the resources and a lone attacker in this way too. *)
Definition as_general (g : Model.audit_game) : general_game := {|
  targets := map (fun t => Target (Model.name t) 1 0 0 1) (Model.targets g);
  attackers := [{|
    attacker_name := "attacker"; weight := 1; attacks := 1; may_abstain := Model.dummy_target g;
    options := map (fun t => Open (Model.defender_audited t) (Model.defender_unaudited t)
      (Model.attacker_audited t) (Model.attacker_unaudited t)) (Model.targets g) |}];
  auditors := [{|
    auditor_name := "resources"; count := Model.resources g;
    schedules := map (fun i => [i]) (indices (Model.targets g)) |}];
  budget := None;
  cost := Model.cost g;
  max_punishment := Model.max_punishment g |}.

Definition as_list (r : Model.response) : list nat :=
  match r with Model.Attack i => [i] | Model.Abstain => [] end.

Local Notation sum := Model.sum.

Lemma sum_is_total n f : sum n f = total (seq 0 n) f.
Proof. induction n as [|n IH]; [easy|]. rewrite seq_S, total_app. simpl. lra. Qed.

Definition changed (p : nat -> R) (j : nat) (new : R) (i : nat) : R :=
  if Nat.eqb i j then new else p i.

Lemma sum_changed n p j new : (j < n)%nat -> sum n (changed p j new) = sum n p - p j + new.
Proof.
  intros Hj. enough (sum n (changed p j new) = sum n p + if lt_dec j n then new - p j else 0)
    by (destruct (lt_dec j n); lra || lia).
  clear Hj. induction n as [|n IH]; cbn [sum]; [destruct (lt_dec j 0); lra || lia|].
  rewrite IH. unfold changed.
  destruct (lt_dec j n), (lt_dec j (S n)), (Nat.eqb_spec n j) as [->|]; lra || lia.
Qed.

Definition certain (y : R) : Prop := y = 0 \/ y = 1.

Lemma certain_is_a_set n p : (forall i, (i < n)%nat -> certain (p i)) ->
  exists s, (forall i, In i s -> (i < n)%nat) /\ INR (length s) = sum n p /\
    forall i, (i < n)%nat -> p i = if has s i then 1 else 0.
Proof.
  induction n as [|n IH]; intros each; [now exists []|].
  destruct IH as (s & within & counted & same); [auto|].
  assert (fresh : has s n = false) by (apply not_true_is_false; intros ?%has_spec%within; lia).
  destruct (each n) as [last|last]; [lia | exists s | exists (n :: s)];
    cbn [sum length]; rewrite ?S_INR; (split; [|split; [lra|]]).
  - intros i ?%within. lia.
  - intros i Hi. destruct (Nat.eq_dec i n) as [->|]; [now rewrite fresh | apply same; lia].
  - intros i [<-|?%within]; lia.
  - intros i Hi. cbn [has existsb]. destruct (Nat.eqb_spec i n) as [->|]; [easy | apply same; lia].
Qed.

Section Agreement.
  Variables (g : Model.audit_game) (k : nat).
  Hypothesis whole_resources : Model.resources g = INR k.
  Local Notation G := (as_general g).
  Local Notation n := (Model.size g).

  Definition drawn (p : nat -> R) : Prop :=
    exists l, is_lottery G l /\ forall i, (i < n)%nat -> p i = chance l i.

  Lemma mixture_is_drawn p q r t : drawn q -> drawn r -> 0 <= t <= 1 ->
    (forall i, p i = t * q i + (1 - t) * r i) -> drawn p.
  Proof.
    intros (l & [l_sum l_rounds] & gives_q) (m & [m_sum m_rounds] & gives_r) Ht mixed.
    set (scaled c := map (fun round : R * list nat => (c * fst round, snd round))).
    assert (scaled_sum : forall c l, total (scaled c l) fst = c * total l fst)
      by (intros; unfold scaled; now rewrite total_map, <- total_scale).
    assert (scaled_chance : forall c l i, chance (scaled c l) i = c * chance l i).
    { intros. unfold scaled, chance. rewrite total_map, <- total_scale. apply total_eq. intros.
      cbn [fst snd]. destruct (has _ _); ring. }
    exists (scaled t l ++ scaled (1 - t) m). split; [split|].
    - rewrite total_app, !scaled_sum, l_sum, m_sum. ring.
    - intros ? [listed|listed]%in_app_or; apply in_map_iff in listed as (one & <- & listed);
        [destruct (l_rounds _ listed) | destruct (m_rounds _ listed)];
        (split; [cbn [fst]; nra | easy]).
    - intros i Hi. rewrite mixed, gives_q, gives_r, <- !scaled_chance by easy.
      symmetry. apply total_app.
  Qed.

  Lemma certain_is_drawn p :
    (forall i, (i < n)%nat -> certain (p i)) -> sum n p <= INR k -> drawn p.
  Proof.
    intros (s & within & counted & same)%certain_is_a_set few. exists [(1, s)]. split; [split|].
    - simpl. ring.
    - intros ? [<-|[]]. split; [simpl; lra|]. exists (map (fun i => [i]) s), []. repeat split.
      + apply incl_map. now intros i ?%within%in_indices.
      + rewrite map_length. cbn [count]. lra.
      + easy.
      + intros i Hi. rewrite app_nil_r, <- flat_map_concat_map. apply in_flat_map.
        exists i. simpl. auto.
    - intros i ->%same. unfold chance. cbn [total fst snd]. ring.
  Qed.

  (* Only target j and the first m may have a fraction. *)
  Lemma few_fractions_are_drawn m : forall j p, (m <= j < n)%nat ->
    (forall i, (i < n)%nat -> 0 <= p i <= 1) -> sum n p <= INR k ->
    (forall i, (m <= i < n)%nat -> i <> j -> certain (p i)) -> drawn p.
  Proof.
    induction m as [|m IH]; intros j p Hj range few others; pose proof (range j ltac:(lia)) as Hpj.
    - assert (rounded : forall y, certain y -> forall i, (i < n)%nat -> certain (changed p j y i)).
      { intros y ? i ?. unfold changed. destruct (Nat.eqb_spec i j); [easy | apply others; lia]. }
      destruct (Req_dec (p j) 0) as [zero|fraction].
      { apply certain_is_drawn; [|easy]. intros i ?.
        destruct (Nat.eq_dec i j) as [->|]; [now left | apply others; lia]. }
      destruct (certain_is_a_set _ _ (rounded 0 (or_introl eq_refl))) as (s & _ & counted & _).
      rewrite sum_changed in counted by lia.
      assert (room : INR (S (length s)) <= INR k) by (apply le_INR, INR_lt; lra).
      rewrite S_INR in room. apply (mixture_is_drawn p (changed p j 1) (changed p j 0) (p j)).
      1, 2: apply certain_is_drawn; [apply rounded; red; auto | rewrite sum_changed by lia; lra].
      + easy.
      + intros i. unfold changed. destruct (Nat.eqb_spec i j) as [->|]; ring.
    - pose proof (range m ltac:(lia)) as Hpm.
      set (shifted u v := changed (changed p m u) j v).
      assert (shift : forall u v, u + v = p m + p j -> 0 <= u <= 1 -> 0 <= v <= 1 ->
        certain u \/ certain v -> drawn (shifted u v)).
      { intros u v same Hu Hv one.
        assert (sum n (shifted u v) <= INR k).
        { unfold shifted. rewrite !sum_changed by lia. unfold changed.
          destruct (Nat.eqb_spec j m); lia || lra. }
        destruct one; [apply (IH j) | apply (IH m)]; try easy; try lia; intros i; intros;
          unfold shifted, changed; destruct (Nat.eqb_spec i j), (Nat.eqb_spec i m);
          auto; try lia; apply others; lia. }
      assert (exists most least, most + least = p m + p j /\ 0 <= least <= p m /\
        p m <= most <= 1 /\ (certain most \/ certain least)) as (most & least & same & ? & ? & one).
      { unfold certain. destruct (Rle_dec (p m + p j) 1);
          [exists (p m + p j), 0 | exists 1, (p m + p j - 1)]; lra. }
      assert (exists t, 0 <= t <= 1 /\ p m = t * most + (1 - t) * least) as (t & Ht & between).
      { destruct (Req_dec most least); [exists 0; lra|]. set (t := (p m - least) / (most - least)).
        assert (t * (most - least) = p m - least) by (unfold t; field; lra). exists t. nra. }
      apply (mixture_is_drawn p (shifted most least) (shifted least most) t).
      1, 2: apply shift; tauto || lra.
      + easy.
      + intros i. unfold shifted, changed.
        destruct (Nat.eqb_spec i j) as [->|]; [|destruct (Nat.eqb_spec i m) as [->|]]; nra.
  Qed.

  Lemma round_is_small s :
    can_audit (auditors G) s -> total (seq 0 n) (fun i => if has s i then 1 else 0) <= INR k.
  Proof.
    intros (taken & rest & own & few & ->%incl_l_nil & within). cbn [count schedules] in own, few.
    rewrite app_nil_r in within. rewrite <- (total_filter _ _ (fun _ => 1)), total_constant.
    enough (length (filter (has s) (seq 0 n)) <= length taken)%nat as ?%le_INR by lra.
    replace (length taken) with (length (concat taken)).
    - apply NoDup_incl_length; [apply NoDup_filter, seq_NoDup|].
      intros i [_ ?%has_spec]%filter_In. auto.
    - clear few within. induction taken as [|first later IH]; [easy|].
      apply incl_cons_inv in own as [(i & <- & _)%in_map_iff ?%IH]. simpl. congruence.
  Qed.

  Theorem same_strategies x p : feasible G x p <-> Model.feasible g x p.
  Proof.
    unfold feasible, Model.feasible. rewrite whole_resources.
    replace (length (targets G)) with n by (symmetry; apply map_length). fold (drawn p). split.
    - intros (Hx & (l & lottery & gives) & _). split; [easy|]. split.
      + intros i ->%gives. now apply (chance_range G).
      + rewrite sum_is_total, (total_eq _ _ (fun i => 1 * chance l i))
          by (intros i ?%in_seq; rewrite gives by lia; ring).
        rewrite (expected_load _ (fun i => i) (fun _ => 1)). destruct lottery as [one rounds].
        apply Rle_trans with (INR k * total l fst); [|rewrite one; lra].
        rewrite <- total_scale. apply total_le. intros round [? ?%round_is_small]%rounds. nra.
    - intros (Hx & range & few). split; [easy|]. split; [|easy].
      destruct (Nat.eq_dec n 0) as [none|some].
      + apply certain_is_drawn; [lia | easy].
      + apply (few_fractions_are_drawn (n - 1) (n - 1)); easy || lia.
  Qed.

  Lemma nth_of_targets {A} (f : Model.target -> A) i other : (i < n)%nat ->
    nth i (map f (Model.targets g)) other = f (Model.target_at g i).
  Proof.
    intros Hi. unfold Model.target_at. rewrite <- (map_nth f). apply nth_indep.
    now rewrite map_length.
  Qed.

  Lemma all_are_open : open_targets (attacker_at G 0) = seq 0 n.
  Proof.
    unfold open_targets. cbn [attacker_at as_general attackers nth options]. rewrite indices_map.
    rewrite (filter_ext_in _ (fun _ => true))
      by (intros i ?%in_indices; now rewrite nth_of_targets).
    change (seq 0 n) with (indices (Model.targets g)). induction (indices _); simpl; congruence.
  Qed.

  Lemma same_responses l :
    allowed (attacker_at G 0) l <-> exists r, l = as_list r /\ Model.allowed g r.
  Proof.
    unfold allowed. rewrite all_are_open.
    cbn [attacker_at as_general attackers nth may_abstain attacks].
    split.
    - intros [[chosen listed] sized]. destruct l as [|i [|j l]].
      + exists Model.Abstain. split; [easy|]. simpl in *.
        destruct (Model.dummy_target g); easy || lra.
      + exists (Model.Attack i). split; [easy|].
        assert (In i (filter chosen (seq 0 n))) as [?%in_seq _]%filter_In
          by (rewrite <- listed; now left).
        simpl. lia.
      + cbn [length] in sized. rewrite !S_INR in sized. pose proof (pos_INR (length l)).
        destruct (Model.dummy_target g); lra.
    - assert (single : forall i m, filter (Nat.eqb i) (seq 0 m) = if lt_dec i m then [i] else []).
      { intros i. induction m as [|m IH]; [now destruct (lt_dec i 0)|].
        rewrite seq_S, filter_app, IH.
        cbn [filter Nat.add].
        destruct (lt_dec i m), (lt_dec i (S m)), (Nat.eqb_spec i m) as [->|]; easy || lia. }
      intros ([i|] & -> & Hr); simpl in Hr; split.
      + exists (Nat.eqb i). rewrite single. now destruct (lt_dec i n).
      + simpl. destruct (Model.dummy_target g); lra.
      + exists (Nat.eqb n). rewrite single. destruct (lt_dec n n); easy || lia.
      + rewrite Hr. simpl. lra.
  Qed.

  Theorem same_utilities x p r : Model.allowed g r ->
    attacker_utility G x p 0 (as_list r) = Model.attacker_utility g x p r /\
    defender_utility G x p [as_list r] = Model.defender_utility g x p r.
  Proof.
    intros Hr. unfold attacker_utility, defender_utility.
    rewrite (total_eq (indices (targets G)) _ (fun _ => 0)), total_constant.
    - destruct r as [i|]; cbn; unfold attacker_payoff, defender_payoff, target_at, Model.cost_at;
        cbn [attacker_at as_general attackers targets nth options];
        rewrite ?nth_of_targets by easy; simpl; split; ring.
    - intros i. unfold target_at. cbn [as_general targets]. rewrite indices_map.
      intros ?%in_indices. rewrite nth_of_targets by easy. simpl. ring.
  Qed.

  Theorem same_best_responses x p rs :
    best_responses G x p rs <-> exists r, rs = [as_list r] /\ Model.best_response g x p r.
  Proof.
    pose proof (fun r Hr => proj1 (same_utilities x p r Hr)) as same. split.
    - intros [one each]. destruct rs as [|l [|]]; try easy.
      destruct (each 0%nat) as [(r & listed & Hr)%same_responses best]; [auto|].
      cbn [nth] in *. subst l. exists r. repeat split; try easy. intros r' Hr'.
      rewrite <- !same by easy. apply best, same_responses. eauto.
    - intros (r & -> & Hr & best). split; [easy|]. intros [|j] Hj; [|simpl in Hj; lia]. split.
      + apply same_responses. now exists r.
      + intros ? (r' & -> & Hr')%same_responses. cbn [nth]. rewrite !same by easy. auto.
  Qed.

  Theorem models_agree x p rs :
    optimal G x p rs <-> exists r, rs = [as_list r] /\ Model.optimal g x p r.
  Proof.
    pose proof (fun x p r (best : Model.best_response g x p r) =>
      proj2 (same_utilities x p r (proj1 best))) as same. split.
    - intros (?%same_strategies & (r & -> & best)%same_best_responses & top).
      exists r. split; [easy|]. split; [|split]; try easy. intros x' p' r' ? ?.
      rewrite <- !same by easy. apply top; [now apply same_strategies|].
      apply same_best_responses. eauto.
    - intros (r & -> & ?%same_strategies & best & top).
      split; [easy|]. split; [apply same_best_responses; eauto|].
      intros x' p' ? ?%same_strategies (r' & -> & ?)%same_best_responses.
      rewrite !same by easy. auto.
  Qed.
End Agreement.
