(* What a theorem may say about its optimum, in either model. *)

From ExactAudit Require Export Checker.Literals Checker.Irrational Checker.Comparisons.

Inductive quantity := Punishment | Defender | Attacker (k : nat) | Probability (i : nat).

Inductive assertion :=
| Named (i : nat) (text : string)
| Solves (coefficients : list literal)
| Irrational
| Equals (q : quantity) (l : literal)
| Between (q : quantity) (least most : literal)
| OnlyAudits (indices : list nat)
| Unique.

Section Meaning.
  Variables (measure : quantity -> R) (name_of : nat -> string) (unique : Prop).

  Definition holds (f : assertion) : Prop :=
    match f with
    | Named i text => name_of i = text
    | Solves cs => polynomial (map meaning cs) (measure Punishment) = 0
    | Irrational => irrational (measure Punishment)
    | Equals q l => measure q = meaning l
    | Between q least most => meaning least <= measure q <= meaning most
    | OnlyAudits indices => forall i, ~ In i indices -> measure (Probability i) = 0
    | Unique => unique
    end.

  Fixpoint all_hold (first : assertion) (rest : list assertion) : Prop :=
    match rest with [] => holds first | next :: rest' => holds first /\ all_hold next rest' end.

  Variables (c : claim) (function_of : quantity -> fraction) (names : list string) (modulus : Z).

  Definition check_assertion (f : assertion) : bool :=
    let a := best_x c in
    match f with
    | Named i text => String.eqb (nth i names ""%string) text
    | Solves cs => zero_at a (exact_polynomial cs)
    | Irrational => no_rational_root (equation a) modulus
    | Equals q l => within a (function_of q) (exact l) (exact l)
    | Between q least most => within a (function_of q) (exact least) (exact most)
    | OnlyAudits indices =>
        forallb (fun i => existsb (Nat.eqb i) indices
                          or_else within a (function_of (Probability i)) 0 0)
          (seq 0 (length names))
    | Unique => sole c
    end.

  Hypothesis Hx : is_at (best_x c) (measure Punishment).
  Hypothesis measured : forall q, measure q = value (function_of q) (measure Punishment).
  Hypothesis named : forall i, nth i names ""%string = name_of i.
  Hypothesis no_more_targets : forall i, (length names <= i)%nat -> measure (Probability i) = 0.
  Hypothesis sole_is_unique : sole c = true -> unique.

  Lemma check_assertion_sound f : check_assertion f = true -> holds f.
  Proof.
    pose proof (fun q least most test => within_sound _ (function_of q) least most _ test Hx)
      as ranges.
    destruct f as [i text|cs| |q l|q least most|indices|]; cbn [check_assertion holds]; intros test.
    - rewrite <- named. now apply String.eqb_eq.
    - rewrite <- eval_exact_polynomial. exact (zero_at_sound _ _ _ test Hx).
    - apply (no_rational_root_sound _ _ _ test), Hx.
    - apply ranges in test. rewrite measured, <- real_exact. lra.
    - rewrite measured, <- !real_exact. now apply ranges.
    - intros i absent. destruct (le_lt_dec (length names) i); [now apply no_more_targets|].
      rewrite forallb_forall in test. specialize (test i ltac:(apply in_seq; lia)).
      apply or_else_true in test as [listed|zero%ranges].
      + apply existsb_exists in listed as (j & ? & ->%Nat.eqb_eq). contradiction.
      + rewrite real_0 in zero. rewrite measured. lra.
    - auto.
  Qed.

  Theorem check_assertions_sound rest : forall first,
    forallb check_assertion (first :: rest) = true -> all_hold first rest.
  Proof.
    induction rest as [|next rest IH]; intros first [?%check_assertion_sound ?]%andb_prop;
      cbn [all_hold]; auto.
  Qed.
End Meaning.

Inductive verdict :=
| Accepted
| GameIsMalformed | PunishmentIsNoRoot | StrategyIsInfeasible | ResponseIsNotBest
| StatementIsNotShown | UtilityIsOverstated | OriginIsNotCovered | CoverFails.

Notation "'require' test 'else' failure ; rest" := (if test then rest else failure)
  (at level 200, test at level 100, failure at level 0, only parsing).

Definition claims_unique (assertions : list assertion) : bool :=
  existsb (fun f => match f with Unique => true | _ => false end) assertions.
