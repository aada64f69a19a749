(* An inequality alpha . p <= beta holds for every lottery if it holds in every round. *)

From ExactAudit Require Export GeneralChecker.Written.

Definition terms := list (nat * bigQ).
Definition none_below_zero (alpha : terms) : Prop := forall t, In t alpha -> 0 <= real (snd t).

Definition load (alpha : terms) (audited : list nat) : R :=
  total alpha (fun t => if has audited (fst t) then real (snd t) else 0).
Definition load_of (alpha : terms) (audited : list nat) : bigQ :=
  fold_right (fun t rest => if has audited (fst t) then snd t + rest else rest)%bigQ 0%bigQ alpha.
Definition beyond (alpha : terms) (audited : list nat) : terms :=
  filter (fun t => negb (has audited (fst t))) alpha.

Lemma real_load alpha s : real (load_of alpha s) = load alpha s.
Proof.
  unfold load, load_of. induction alpha as [|t rest IH]; cbn [fold_right total]; [apply real_0|].
  destruct (has _ _); rewrite ?real_add; lra.
Qed.

#[export] Hint Rewrite real_load : real.

Lemma load_nil alpha : load alpha [] = 0.
Proof. unfold load. cbn [has existsb]. rewrite total_constant. ring. Qed.

Lemma load_grows alpha s s' : none_below_zero alpha ->
  (forall t, In t alpha -> In (fst t) s -> In (fst t) s') -> load alpha s <= load alpha s'.
Proof.
  intros signs within. apply total_le. intros t Ht. specialize (signs t Ht).
  specialize (within t Ht).
  rewrite <- !has_spec in within.
  destruct (has s _); [rewrite within | destruct (has s' _)]; easy || lra.
Qed.

Lemma load_app alpha s s' : load alpha (s ++ s') = load alpha s + load (beyond alpha s) s'.
Proof.
  unfold load, beyond. rewrite total_filter, <- total_plus. apply total_eq. intros.
  rewrite has_app. destruct (has s _); simpl; ring.
Qed.

Lemma load_apart alpha s s' : none_below_zero alpha ->
  load alpha (s ++ s') <= load alpha s + load alpha s'.
Proof.
  intros signs. unfold load. rewrite <- total_plus. apply total_le. intros t ?%signs.
  rewrite has_app. destruct (has s _), (has s' _); simpl; lra.
Qed.

(* For each kind of auditor, how many are still free, and their schedules. *)
Definition team := list (bigQ * list (list nat)).
Definition as_auditors (free : team) : list auditor :=
  map (fun a => Build_auditor "" (real (fst a)) (snd a)) free.

Definition heaviest (alpha : terms) (choices : list (list nat)) : bigQ :=
  fold_right (fun s most => let here := load_of alpha s in if less most here then here else most)
    0%bigQ choices.

Lemma heaviest_spec alpha choices : 0 <= real (heaviest alpha choices) /\
  forall s, In s choices -> load alpha s <= real (heaviest alpha choices).
Proof.
  induction choices as [|first rest [sign most]]; cbn [heaviest fold_right].
  - rewrite real_0. split; [lra | easy].
  - fold (heaviest alpha rest). destruct (less_spec (heaviest alpha rest) (load_of alpha first));
      rewrite ?real_load in *; (split; [|intros s [<-|?%most]]); lra.
Qed.

(* A bound that ignores any overlap of the schedules. *)
Fixpoint each_alone (alpha : terms) (free : team) : bigQ :=
  match free with
  | [] => 0
  | (number, choices) :: others => number * heaviest alpha choices + each_alone alpha others
  end%bigQ.

Lemma each_alone_sound alpha free : none_below_zero alpha ->
  forall s, can_audit (as_auditors free) s -> load alpha s <= real (each_alone alpha free).
Proof.
  intros signs. induction free as [|[number choices] others IH]; intros s; cbn [each_alone].
  - intros ->%incl_l_nil. rewrite load_nil, real_0. lra.
  - intros (taken & rest & own & few & ?%IH & within). cbn [schedules count fst snd] in own, few.
    destruct (heaviest_spec alpha choices) as [sign most].
    assert (load alpha (concat taken) <= INR (length taken) * real (heaviest alpha choices)).
    { clear few within. induction taken as [|first later more]; cbn [concat length].
      - rewrite load_nil. simpl. lra.
      - apply incl_cons_inv in own as [?%most ?%more]. rewrite S_INR.
        pose proof (load_apart alpha first (concat later) signs). lra. }
    pose proof (load_grows alpha s _ signs (fun t _ => within (fst t))).
    pose proof (load_apart alpha (concat taken) rest signs). autorewrite with real. nra.
Qed.

(* Branch and bound over the schedules that the first auditor may take. *)
Fixpoint fits (steps : nat) (alpha : terms) (beta : bigQ) (free : team) : bool :=
  at_most (load_of alpha (map fst alpha)) beta or_else at_most (each_alone alpha free) beta or_else
  match steps, free with
  | S steps', (number, choices) :: others =>
      let after s :=
        at_most (load_of alpha s) 0 or_else
        fits steps' (beyond alpha s) (beta - load_of alpha s)
          (((number - 1)%bigQ, choices) :: others)
      in fits steps' alpha beta others && (less number 1 or_else forallb after choices)
  | _, _ => false
  end.

Lemma fits_sound steps : forall alpha beta free s, none_below_zero alpha ->
  fits steps alpha beta free = true -> can_audit (as_auditors free) s -> load alpha s <= real beta.
Proof.
  induction steps as [|steps IH]; intros alpha beta free s signs test round; cbn [fits] in test;
    pose proof (each_alone_sound alpha free signs s round);
    pose proof (load_grows alpha s (map fst alpha) signs (fun t Ht _ => in_map fst _ _ Ht));
    apply or_else_true in test as [?|[?|test]%or_else_true]; try (passed; lra); try easy.
  destruct free as [|[number choices] others]; [easy|]. apply andb_prop in test as [idle busy].
  destruct round as (taken & rest & own & few & round & within).
  cbn [schedules count fst snd] in own, few.
  apply Rle_trans with (1 := load_grows alpha s _ signs (fun t _ => within (fst t))). clear within.
  induction taken as [|first later more]; cbn [concat length] in *; [now apply (IH _ _ others)|].
  rewrite S_INR in few. pose proof (pos_INR (length later)). rewrite <- app_assoc.
  apply incl_cons_inv in own as [listed own].
  apply or_else_true in busy as [none|each]; [passed; lra|]. rewrite forallb_forall in each.
  destruct (or_else_true _ _ (each first listed)) as [useless|next].
  - passed. specialize (more own ltac:(lra)).
    pose proof (load_apart alpha first (concat later ++ rest) signs). lra.
  - apply (IH _ _ _ (concat later ++ rest)) in next.
    + rewrite load_app. autorewrite with real in next. lra.
    + intros t [? _]%filter_In. auto.
    + exists later, rest. cbn [schedules count fst snd]. autorewrite with real.
      repeat split; try easy. lra.
Qed.

Section Limits.
  Variable w : written_game.

  Definition whole_team : team :=
    map (fun a => (exact (her_count a), her_schedules a)) (the_auditors w).

  Lemma whole_team_spec s :
    can_audit (auditors (game_meaning w)) s -> can_audit (as_auditors whole_team) s.
  Proof.
    unfold whole_team. cbn [game_meaning auditors]. revert s.
    induction (the_auditors w) as [|a others IH]; [easy|].
    intros s (taken & rest & ? & ? & ?%IH & ?).
    exists taken, rest. cbn [schedules count fst snd]. now rewrite real_exact.
  Qed.

  (* beta - alpha . p, or 0 if that is not shown to be a limit. *)
  Definition limit_form (limit : terms * bigQ) : form :=
    let (alpha, beta) := limit in
    if forallb (fun t => Nat.ltb (fst t) (length (the_targets w)) && at_most 0 (snd t)) alpha
       && fits (length alpha + length whole_team) alpha beta whole_team
    then left_of (constant beta) alpha else zero.

  Theorem limit_form_sound limit x p :
    feasible (game_meaning w) x p -> 0 <= evaluate (limit_form limit) x p.
  Proof.
    intros (_ & (l & [one rounds] & gives) & _). destruct limit as [alpha beta]. cbn [limit_form].
    destruct (_ && _) eqn:test; [|rewrite evaluate_zero; lra].
    apply andb_prop in test as [each bounded]. rewrite forallb_forall in each.
    assert (signs : none_below_zero alpha) by (intros t ?%each; now passed).
    rewrite evaluate_left_of, eval_constant.
    rewrite (total_eq _ _ (fun t => real (snd t) * chance l (fst t))), expected_load.
    - enough (total l (fun round => fst round * load alpha (snd round)) <= real beta * total l fst)
        as bound by (rewrite one in bound; unfold load in bound; lra).
      rewrite <- total_scale.
      apply total_le. intros round [? possible%whole_team_spec]%rounds.
      pose proof (fits_sound _ _ _ _ _ signs bounded possible). nra.
    - intros t [known%Nat.ltb_lt _]%each%andb_prop. rewrite gives; [easy|].
      cbn [game_meaning targets]. now rewrite map_length.
  Qed.
End Limits.
