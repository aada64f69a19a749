(* That General.v means what it says, on games small enough to solve by hand. Only the definitions
   and arithmetic are used here, and nothing of the checker. *)

From Coq Require Import Lia Lra.
From ExactAudit Require Import General Totals.

(* Four cells in two rows. One auditor takes a row and the other a column, so they always overlap.
   An audit takes an effort of 1, and a budget may limit that. *)
Definition grid (most : option R) : general_game := {|
  targets := repeat (Target "cell" 1 0 0 1) 4;
  attackers := [];
  auditors := [
    {| auditor_name := "rows"; count := 1; schedules := [[0; 1]; [2; 3]]%nat |};
    {| auditor_name := "columns"; count := 1; schedules := [[0; 2]; [1; 3]]%nat |}];
  budget := most; cost := [1]; max_punishment := 1 |}.

Ltac listed := intros ?; simpl; intuition.

Lemma row_and_column most row column s :
  In row [[0; 1]; [2; 3]]%nat -> In column [[0; 2]; [1; 3]]%nat -> incl s (row ++ column) ->
  can_audit (auditors (grid most)) s.
Proof.
  intros Hrow Hcolumn within. exists [row], column. simpl. rewrite app_nil_r.
  repeat split; [now intros ? [<-|[]] | lra | | easy]. exists [column], []. simpl.
  rewrite !app_nil_r.
  repeat split; try easy; [now intros ? [<-|[]] | lra].
Qed.

(* Two rounds, each of three cells, audit two cells always and the others half of the time. *)
Definition uneven (i : nat) : R := match i with 1%nat | 2%nat => 1 | _ => 1/2 end.

Example a_feasible_coverage : feasible (grid (Some 3)) 0 uneven.
Proof.
  split; [simpl; lra|]. split; [|intros ? [= <-]; cbn; lra].
  exists [(1/2, [0; 1; 2]%nat); (1/2, [1; 2; 3]%nat)]. split; [split|].
  - simpl. lra.
  - intros ? [<-|[<-|[]]]; (split; [simpl; lra|]).
    + apply (row_and_column _ [0; 1] [0; 2])%nat; [simpl; auto.. | listed].
    + apply (row_and_column _ [2; 3] [1; 3])%nat; [simpl; auto.. | listed].
  - intros [|[|[|[|]]]] Hi; cbn in *; lra || lia.
Qed.

Example a_coverage_beyond_the_budget : ~ feasible (grid (Some 2.9)) 0 uneven.
Proof. intros (_ & _ & within). specialize (within _ eq_refl). cbn in within. lra. Qed.

Lemma at_most_one {A} (taken : list A) :
  INR (length taken) <= 1 -> taken = [] \/ exists a, taken = [a].
Proof.
  destruct taken as [|a [|b rest]]; eauto. cbn [length]. rewrite !S_INR.
  pose proof (pos_INR (length rest)). lra.
Qed.

Lemma a_cell_is_left most s : can_audit (auditors (grid most)) s ->
  has s 0 = false \/ has s 1 = false \/ has s 2 = false \/ has s 3 = false.
Proof.
  intros (rows & rest & Hrows & one_row%at_most_one &
    (columns & none & Hcolumns & one_column%at_most_one & ->%incl_l_nil & inner) & within).
  destruct (has s 0) eqn:H0, (has s 1) eqn:H1, (has s 2) eqn:H2, (has s 3) eqn:H3; auto. exfalso.
  assert (each : forall i, has s i = true -> In i (concat rows ++ concat columns ++ [])).
  { intros i [|?%inner]%has_spec%within%in_app_or; apply in_or_app; auto. }
  apply each in H0, H1, H2, H3. clear each inner within.
  destruct one_row as [->|[row ->]]; [|destruct (Hrows row (or_introl eq_refl)) as [<-|[<-|[]]]];
    (destruct one_column as [->|[column ->]];
      [|destruct (Hcolumns column (or_introl eq_refl)) as [<-|[<-|[]]]]); simpl in *; lia.
Qed.

(* Each auditor covers two cells, and yet four cells cannot be audited four times in five. *)
Example a_coverage_that_no_lottery_gives : ~ feasible (grid None) 0 (fun _ => 4/5).
Proof.
  intros (_ & (l & [one rounds] & gives) & _).
  assert (chance l 0 + chance l 1 + chance l 2 + chance l 3 <= 3 * total l fst) as bound.
  { unfold chance. rewrite <- !total_plus, <- total_scale. apply total_le.
    intros round [? left_out%a_cell_is_left]%rounds.
    destruct (has _ 0), (has _ 1), (has _ 2), (has _ 3); try lra; intuition discriminate. }
  rewrite <- !gives, one in bound by (simpl; lia). lra.
Qed.

(* Two thieves attack both tills. A guest, who counts half, may attack the first or abstain. At the
   first till the fine is doubled, the defender keeps half of it, and an audit costs her 1/4. *)
Definition shop : general_game := {|
  targets := [Target "Front" 2 (1/2) (1/4) 1; Target "Back" 1 0 0 1];
  attackers := [
    {| attacker_name := "thieves"; weight := 2; attacks := 2; may_abstain := false;
       options := [Open 0 (-1) 0 1; Open 0 (-3) 0 1] |};
    {| attacker_name := "guest"; weight := 1/2; attacks := 1; may_abstain := true;
       options := [Open 0 (-4) (-1) 1; Closed] |}];
  auditors := [{| auditor_name := "Ann"; count := 1; schedules := [[0]; [1]]%nat |}];
  budget := None; cost := [0; 1]; max_punishment := 1 |}.

Ltac evaluate := cbv - [Rplus Rminus Rmult Rdiv Ropp Rinv Rle IZR].

Definition split_as (front back : R) (i : nat) : R := match i with O => front | _ => back end.

(* She gets 2 (1/4 * 1/2 - 3/4 - 1/4 * 3) + 1/2 (1/4 * 1/2 - 3/4 * 4) - 1/16 - 1/4. *)
Example the_utilities : let p := split_as (1/4) (3/4) in
  attacker_utility shop (1/2) p 0 [0; 1]%nat = 3/8 /\
  attacker_utility shop (1/2) p 1 [0%nat] = 1/4 /\
  defender_utility shop (1/2) p [[0; 1]; [0]]%nat = -9/2.
Proof. evaluate. lra. Qed.

Lemma thieves_attack_both r : allowed (attacker_at shop 0) r <-> r = [0; 1]%nat.
Proof.
  split; [|intros ->; split; [now exists (fun _ => true) | simpl; lra]].
  intros [[chosen ->] sized]. cbn in *.
  destruct (chosen 0%nat), (chosen 1%nat); simpl in *; easy || lra.
Qed.

Lemma guest_attacks_or_not r : allowed (attacker_at shop 1) r <-> r = [0%nat] \/ r = [].
Proof.
  split; [intros [[chosen ->] _]; cbn; destruct (chosen 0%nat); auto|].
  intros [-> | ->]; (split; [|simpl; lra]);
    [now exists (fun _ => true) | now exists (fun _ => false)].
Qed.

(* With a fine of 1/2, the guest gains nothing once the front is audited one time in three. *)
Example when_the_guest_abstains front back :
  best_responses shop (1/2) (split_as front back) [[0; 1]%nat; []] <-> 1/3 <= front.
Proof.
  split.
  - intros [_ each]. destruct (each 1%nat) as [_ best]; [simpl; lia|].
    specialize (best [0%nat] (proj2 (guest_attacks_or_not _) (or_introl eq_refl))).
    revert best. evaluate. lra.
  - intros enough. split; [easy|]. intros [|[|]] Hk; [| | simpl in Hk; lia]; split.
    + now apply thieves_attack_both.
    + intros r ->%thieves_attack_both. now right.
    + apply guest_attacks_or_not. now right.
    + intros r [-> | ->]%guest_attacks_or_not; evaluate; lra.
Qed.

(* Idle auditors are feasible, and the guest then attacks, but she can do better. *)
Example a_strategy_that_is_not_optimal rs : ~ optimal shop (1/2) (split_as 0 0) rs.
Proof.
  intros (_ & [counted each] & unbeaten). destruct rs as [|thieves [|guest [|]]]; try easy.
  destruct (each 0%nat) as [both%thieves_attack_both _]; [simpl; lia|].
  destruct (each 1%nat) as [either%guest_attacks_or_not _]; [simpl; lia|].
  assert (front : feasible shop (1/2) (split_as 1 0)).
  { split; [simpl; lra|]. split; [|easy]. exists [(1, [0%nat])]. split; [split; [simpl; lra|]|].
    - intros ? [<-|[]]. split; [simpl; lra|]. exists [[0%nat]], [].
      repeat split; simpl; lra || listed.
    - intros [|[|]] Hi; cbn in *; lra || lia. }
  specialize (unbeaten _ _ _ front (proj2 (when_the_guest_abstains 1 0) ltac:(lra))).
  cbn [nth] in both, either. subst thieves. revert unbeaten.
  destruct either as [-> | ->]; evaluate; lra.
Qed.
