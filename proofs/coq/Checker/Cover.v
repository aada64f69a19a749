(* The cover: every option is beaten at every x > 0.

   The checker keeps a stack of goals, each an interval with the options that are still open on
   it. A step works on the top goal, and the stack must be empty after the last step. *)

From ExactAudit Require Export Checker.Rules.

Inductive step :=
| Split (middle : place)                        (* into two goals, the left one on top *)
| Sift (f : floor) (line : list bigQ)           (* all options, by a line under the floor *)
| Settle (f : floor) (r : response) (how : rule)   (* one option and those like it, by a rule *)
| Close.                                        (* no option is left *)

Record goal := Goal { left_end : place; right_end : place; still_open : list stakes }.

Section Cover.
  Variables (e : exact_game) (c : claim) (chosen : response).

  Definition usable (f : floor) (w : fraction) : bool :=
    valid e f && positive_beyond_zero (bottom w).

  (* The goals that take the place of this one, if the step is right. *)
  Definition take_step (s : step) (top_goal : goal) : option (list goal) :=
    let (a, b, open) := top_goal in
    let without settled := Some [Goal a b (filter (fun o => negb (settled o)) open)] in
    match s with
    | Split middle =>
        if match middle with Optimum => true | At m => has_root m end
        then Some [Goal a middle open; Goal middle b open] else None
    | Sift f cs =>
        let w := floor_function e f in
        let line := rationals cs in
        if usable f w && nonnegative_on (low (point_of c a)) (high (point_of c b)) (excess w line)
        then without (sifted e c a b line) else None
    | Settle f r how =>
        let w := floor_function e f in
        let o := stakes_of e r in
        if usable f w && check_rule e c chosen a b w o how then without (alike o) else None
    | Close => match open with [] => Some [] | _ => None end
    end.

  Fixpoint run (steps : list step) (goals : list goal) : bool :=
    match steps, goals with
    | [], [] => true
    | s :: later, top_goal :: others =>
        match take_step s top_goal with Some new => run later (new ++ others) | None => false end
    | _, _ => false
    end.

  Definition check_cover (steps : list step) : bool :=
    at_most (max_punishment_of e) 0 or_else
    run steps [Goal (At (Rational 0)) (At (Rational (max_punishment_of e))) (options e)].

  Variables (g : audit_game) (best V : R).
  Hypothesis faithful : represents e g.
  Hypothesis claimed : claims c best V.

  Definition achieved (this : goal) : Prop :=
    forall a b x o, located best (left_end this) a -> located best (right_end this) b ->
      a <= x <= b -> 0 < x -> In o (still_open this) -> beaten e c chosen g best V o x.

  Lemma achieved_without a b open settled :
    achieved (Goal a b (filter (fun o => negb (settled o)) open)) ->
    (forall o, settled o = true -> achieved (Goal a b [o])) -> achieved (Goal a b open).
  Proof.
    intros rest these xa xb x o ? ? ? ? is_open. destruct (settled o) eqn:is_settled.
    - apply (these o is_settled xa xb); try easy. now left.
    - apply (rest xa xb); try easy. apply filter_In. now rewrite is_settled.
  Qed.

  Lemma usable_sound f x : usable f (floor_function e f) = true -> 0 < x ->
    is_floor g (floor_function e f) x.
  Proof.
    intros [? ?]%andb_prop ?.
    apply floor_function_sound; eauto using regular_beyond_zero, positive_beyond_zero_sound.
  Qed.

  Lemma take_step_sound s this new :
    take_step s this = Some new -> Forall achieved new -> achieved this.
  Proof.
    destruct this as [a b open], s as [middle|f cs|f r how|]; cbn [take_step].
    - destruct (match middle with Optimum => true | _ => _ end) eqn:test; [|easy].
      intros [= <-] [first [second _]%Forall_cons_iff]%Forall_cons_iff xa xb x o ? ? ? ? ?.
      assert (exists m, located best middle m) as [m ?].
      { destruct middle; [now exists best | now apply has_root_sound]. }
      destruct (Rle_dec x m); [apply (first xa m) | apply (second m xb)]; easy || lra.
    - destruct (_ && _) eqn:test; [|easy]. apply andb_prop in test as [is_usable lower].
      intros [= <-] rest%Forall_inv. apply (achieved_without _ _ _ _ rest).
      intros o settled xa xb x ? at_a at_b ? positive [<-|[]].
      eapply sifted_sound; try eassumption.
      destruct (usable_sound f x is_usable positive) as [defined floor].
      apply (located_at _ _ _ _ _ claimed) in at_a, at_b. unfold is_at in *.
      cbn [left_end right_end] in *. apply (nonnegative_on_sound _ _ _ x) in lower; [|lra].
      rewrite eval_excess in lower by easy. split; autorewrite with real; [lra|].
      intros p r ? ?. eapply Rle_trans; [|now apply floor]. nra.
    - destruct (_ && _) eqn:test; [|easy]. apply andb_prop in test as [is_usable ruled].
      intros [= <-] rest%Forall_inv. apply (achieved_without _ _ _ _ rest).
      intros o settled xa xb x ? ? ? ? ? [<-|[]]. apply (beaten_alike _ _ _ _ _ _ _ _ _ settled).
      eapply check_rule_sound; try eassumption; [|now apply usable_sound].
      intros. now apply usable_sound.
    - destruct open; [|easy]. now intros _ _ ? ? ? ? _ _ _ _ [].
  Qed.

  Lemma run_sound steps : forall goals, run steps goals = true -> Forall achieved goals.
  Proof.
    induction steps as [|s later IH]; intros [|this others]; cbn [run]; try easy.
    destruct (take_step s this) as [new|] eqn:taken; [|easy].
    intros [? ?]%IH%Forall_app. constructor; eauto using take_step_sound.
  Qed.

  Theorem check_cover_sound steps x p r : check_cover steps = true -> 0 < x ->
    feasible g x p -> best_response g x p r ->
    harmless c best V (r = chosen) x (defender_utility g x p r).
  Proof.
    intros test positive is_feasible is_best.
    pose proof (proj1 is_feasible) as range. rewrite <- (max_punishment_is _ _ faithful) in range.
    apply or_else_true in test as [none|covered%run_sound%Forall_inv]; [passed; lra|].
    apply (covered (real 0) (real (max_punishment_of e)) x (stakes_of e r));
      try apply is_at_rational; rewrite ?real_0; try easy; try lra.
    - apply (allowed_in_options e g r faithful), is_best.
    - apply alike_refl.
  Qed.
End Cover.
