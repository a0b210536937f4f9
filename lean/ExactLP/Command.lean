import ExactLP.Data

/-! Asking the `exactlp` command. Nothing that it says is trusted. -/

open Lean

register_option exactlp.command : String := {
  defValue := "exactlp"
  descr := "the command that the tactic `exactlp` runs"
}

register_option exactlp.timeLimit : Nat := {
  defValue := 60
  descr := "the seconds that the tactic `exactlp` gives its command"
}

namespace ExactLP

inductive Reply where
  /-- The steps of a script, and the positions of the hypotheses that they use. -/
  | proof (steps : Array String) (used : Array Nat)
  /-- A value for each variable. -/
  | point (values : Array String)

/-- Whether the hypotheses imply the goal, where the first variables are integers. -/
def ask (variables integers : Nat) (given : Array Formula) (goal : Formula) : CoreM Reply := do
  let options ← getOptions
  let cmd := exactlp.command.get options
  let question := Json.mkObj [("version", 1), ("variables", variables), ("integers", integers),
    ("given", .arr (given.map (·.json))), ("goal", goal.json)]
  let args := #["tactic", "--time-limit", toString (exactlp.timeLimit.get options)]
  let missing := m!"exactlp: cannot run the command `{cmd}`. Install it with `pip install .` in \
    a clone of exactlp, and put it on the PATH, or name it with `set_option exactlp.command`. \
    A script from `exactlp?` needs no command."
  let .ok output ← (IO.Process.output { cmd, args } question.compress).toBaseIO | throwError missing
  -- This is the status of a child that could not become the command.
  if output.exitCode == 255 then throwError missing
  if output.exitCode != 0 then throwError output.stderr.trimAscii.copy
  let reply : Except String Reply := do
    let json ← Json.parse output.stdout
    .point <$> json.getObjValAs? _ "point" <|>
      .proof <$> json.getObjValAs? _ "steps" <*> json.getObjValAs? _ "used"
  reply.toOption.getDM (throwError "exactlp: the reply of `{cmd}` is not understood")

end ExactLP
