(* What a theorem may say about its optimal strategy. *)

From ExactAudit Require Export Checker.Strategy.

Inductive quantity := Punishment | Defender | Attacker | Probability (i : nat).

Inductive assertion :=
| Named (i : nat) (text : string)
| Solves (coefficients : list literal)
| Equals (q : quantity) (l : literal)
| Between (q : quantity) (least most : literal)
| OnlyAudits (indices : list nat).

Section Meaning.
  Variables (g : audit_game) (r : response) (x : R) (p : nat -> R).

  Definition measure (q : quantity) : R :=
    match q with
    | Punishment => x
    | Defender => defender_utility g x p r
    | Attacker => attacker_utility g x p r
    | Probability i => p i
    end.

  Definition holds (f : assertion) : Prop :=
    match f with
    | Named i text => name (target_at g i) = text
    | Solves cs => polynomial (map meaning cs) x = 0
    | Equals q l => measure q = meaning l
    | Between q least most => meaning least <= measure q <= meaning most
    | OnlyAudits indices => forall i, ~ In i indices -> p i = 0
    end.

  Fixpoint all_hold (first : assertion) (rest : list assertion) : Prop :=
    match rest with [] => holds first | next :: rest' => holds first /\ all_hold next rest' end.

  Lemma all_hold_each rest : forall first,
    (forall f, In f (first :: rest) -> holds f) -> all_hold first rest.
  Proof.
    induction rest as [|next rest IH]; intros first each; [|split; [|apply IH; intros]];
      apply each; simpl in *; auto.
  Qed.
End Meaning.

Section Check.
  Variables (e : exact_game) (s : strategy) (r : response) (u : fraction).

  Definition function_of (q : quantity) : fraction :=
    match q with
    | Punishment => over_one X
    | Defender => defender_function e s r u
    | Attacker => u
    | Probability i => coverage e s r u i
    end.

  Definition check_assertion (f : assertion) : bool :=
    let a := punishment s in
    match f with
    | Named i text => String.eqb (nth i (names e) ""%string) text
    | Solves cs => zero_at a (exact_polynomial cs)
    | Equals q l => within a (function_of q) (exact l) (exact l)
    | Between q least most => within a (function_of q) (exact least) (exact most)
    | OnlyAudits indices =>
        all_targets e (fun i => existsb (Nat.eqb i) indices
                                or_else within a (coverage e s r u i) 0 0)
    end.

  Variables (g : audit_game) (x : R).
  Hypothesis faithful : represents e g.
  Hypothesis Hx : is_at (punishment s) x.
  Hypothesis feasible_passed : check_feasible e s r u = true.
  Hypothesis response_passed : check_response e s r u = true.

  Let p := probability e s r u x.

  Lemma function_of_spec q : measure g r x p q = value (function_of q) x.
  Proof.
    destruct q; cbn [measure function_of].
    - now autorewrite with real.
    - now apply defender_function_spec.
    - now apply response_reaches_level.
    - reflexivity.
  Qed.

  Lemma zero_beyond_targets i : (size g <= i)%nat -> p i = 0.
  Proof.
    intros Hi. unfold p, probability, coverage, audited.
    rewrite (count_is _ _ faithful), (proj2 (Nat.ltb_ge _ _) Hi). cbn [andb].
    replace (attacked r i) with false; [now autorewrite with real|].
    assert (Hr : allowed g r) by now apply (response_reaches_level e s r u g x).
    revert Hi Hr. clear. destruct r; [|easy]. simpl. intros. symmetry. apply Nat.eqb_neq. lia.
  Qed.

  Theorem check_assertion_sound f : check_assertion f = true -> holds g r x p f.
  Proof.
    destruct f as [i text|cs|q l|q least most|indices]; cbn [check_assertion holds]; intros test.
    - rewrite <- (name_is _ _ faithful). now apply String.eqb_eq.
    - rewrite <- eval_exact_polynomial. eauto using zero_at_sound.
    - apply (within_sound _ _ _ _ x) in test; [|easy]. rewrite function_of_spec, <- real_exact. lra.
    - rewrite function_of_spec, <- !real_exact. eapply within_sound; eassumption.
    - intros i absent. destruct (le_lt_dec (size g) i) as [|Hi]; [now apply zero_beyond_targets|].
      destruct (or_else_true _ _ (all_targets_sound _ _ _ faithful test i Hi)) as [listed|zero].
      + apply existsb_exists in listed as (j & ? & ->%Nat.eqb_eq). contradiction.
      + apply (within_sound _ _ _ _ x) in zero; [|easy]. rewrite real_0 in zero.
        unfold p, probability. lra.
  Qed.
End Check.
