(* [by_certificate] reads the game and the statement from the goal, and runs the checker on them.
   So the certificate holds no copy of either. Nothing here is trusted: the kernel compares what
   was read with the goal. *)

From ExactAudit Require Export Checker.Soundness.

(* The same term with literals in place of real numbers. Abstracting over the constructors is
   much faster than a walk through the term (Gross, Erbsen and Chlipala, "Reification by
   Parametricity", ITP 2018). *)
Ltac as_written term :=
  let abstracted :=
    eval pattern R, IZR, Q2R, Rdiv, target, Target, audit_game, Build_audit_game in term in
  lazymatch abstracted with
  | ?shape _ _ _ _ _ _ _ _ =>
      eval cbv beta in
        (shape literal Whole Decimal Over written_target WrittenTarget written_game WrittenGame)
  end.

Ltac unfolded term := match term with _ => eval red in term | _ => term end.

Ltac read_quantity q :=
  lazymatch q with
  | (fun x p => x) => constr:(Punishment)
  | (fun x p => defender_utility _ x p _) => constr:(Defender)
  | (fun x p => attacker_utility _ x p _) => constr:(Attacker)
  | (fun x p => p ?i) => constr:(Probability i)
  end.

Ltac read_assertion f :=
  lazymatch f with
  | (fun x p => name (target_at _ ?i) = ?text) => constr:(Named i text)
  | (fun x p => polynomial ?cs x = 0) =>
      let cs := unfolded cs in let cs := as_written cs in constr:(Solves cs)
  | (fun x p => forall i, ~ In i ?indices -> p i = 0) => constr:(OnlyAudits indices)
  | (fun x p => ?least <= @?q x p <= ?most) =>
      let q := read_quantity q in
      let least := as_written least in
      let most := as_written most in
      constr:(Between q least most)
  | (fun x p => @?q x p = ?l) =>
      let q := read_quantity q in let l := as_written l in constr:(Equals q l)
  end.

Ltac read_assertions statement :=
  lazymatch statement with
  | (fun x p => _ <= _ <= _) => let f := read_assertion statement in uconstr:([f])
  | (fun x p => @?first x p /\ @?rest x p) =>
      let f := read_assertion first in let fs := read_assertions rest in uconstr:(f :: fs)
  | _ => let f := read_assertion statement in uconstr:([f])
  end.

(* The kernel is to unfold these, and never the real numbers that they stand for. *)
Strategy expand [meaning target_meaning game_meaning map measure holds all_hold].

Ltac run_checker :=
  vm_compute;
  lazymatch goal with
  | |- Accepted = Accepted => reflexivity
  | |- ?verdict = _ => fail "the checker rejects the certificate:" verdict
  end.

Ltac by_certificate proof :=
  lazymatch goal with
  | |- exists x p, optimal ?g x p ?r /\ @?statement x p =>
      let game := unfolded g in
      let written := as_written game in
      let assertions := read_assertions statement in
      lazymatch constr:(assertions) with
      | ?first :: ?rest => refine (check_sound written r first rest proof _); run_checker
      end
  end.
