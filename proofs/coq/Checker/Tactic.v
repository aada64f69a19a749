(* [by_certificate] reads the game and the statement from the goal, and runs the checker on them. *)

From ExactAudit Require Export Checker.Reading Checker.Soundness.

Ltac as_written game :=
  let abstracted :=
    eval pattern R, IZR, Q2R, Rdiv, target, Target, audit_game, Build_audit_game in game in
  lazymatch abstracted with
  | ?shape _ _ _ _ _ _ _ _ =>
      eval cbv beta in
        (shape literal Whole Decimal Over written_target WrittenTarget written_game WrittenGame)
  end.

Ltac read_quantity q :=
  lazymatch q with
  | (fun x p => x) => constr:(Punishment)
  | (fun x p => defender_utility _ x p _) => constr:(Defender)
  | (fun x p => attacker_utility _ x p _) => constr:(Attacker 0)
  | (fun x p => p ?i) => constr:(Probability i)
  end.

Strategy expand [target_meaning game_meaning measure].

Ltac by_certificate proof :=
  lazymatch goal with
  | |- exists x p, optimal ?g x p ?r /\ @?statement x p =>
      let game := unfolded g in
      let written := as_written game in
      let assertions := read_assertions read_quantity statement in
      lazymatch constr:(assertions) with
      | ?first :: ?rest => refine (check_sound written r first rest proof _); run_checker
      end
  end.
