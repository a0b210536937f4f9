import ExactLP.Command
import ExactLP.Reify
import ExactLP.Script

/-! The tactics `exactlp` and `exactlp?`. -/

namespace ExactLP
open Lean Meta Elab

theorem in_integers {n : Nat} {given : List Formula} {goal : Formula} {proof : Proof}
    (passes : check ⟨n, false⟩ given goal proof = true) (v : Values Int) :
    Lemma (v.get n) v.atoms.get given goal :=
  sound ⟨n, false⟩ nofun given goal proof passes v

/-- A proof to use, and how a script can name it. -/
structure Hypothesis where
  proof : Expr
  name : Option String

/-- A goal over one type of numbers. Its atoms that are integers come first. -/
structure Problem where
  type : Expr
  facts : Array Fact
  /-- If it is none of ours, the facts must contradict one another. -/
  goal : Option Formula
  atoms : Array Expr
  integers : Array Expr
  /-- The atoms that stand for sums of others. -/
  sides : Array Expr
  /-- What the hypotheses that compare numbers, and gave no fact, state. -/
  leftOut : Array Expr

/-- The theorem that the checker is right for this type, if it is `Int` or an ordered field. -/
def soundness? (type : Expr) : MetaM (Option Expr) := do
  if isInt type then return mkConst ``in_integers
  try mkAppOptM ``in_field (#[some type] ++ .replicate 6 none) catch _ => return none

/-- That each local definition of a number equals its value. -/
def factsOnLets (type : Expr) : ReifyM (Array Fact) := do
  (← getLCtx).foldlM (init := #[]) fun found decl => do
    let some value := decl.value? | return found
    unless ← withNewMCtxDepth (isDefEq decl.type type) do return found
    let some formula ← formula? (← mkEq decl.toExpr (← instantiateMVars value)) | return found
    return found.push { formula, proof := ← mkEqRefl decl.toExpr }

def Problem.of (type target : Expr) (hypotheses : Array Hypothesis) : TermElabM Problem := do
  let read : ReifyM _ := do
    let facts ← hypotheses.zipIdx.flatMapM fun (h, k) => do
      factsOf k h.proof (← instantiateMVars (← inferType h.proof))
    let goal ← formula? target
    let lets ← factsOnLets type
    return (facts ++ lets ++ (← factsOnAtoms), goal)
  let ((facts, goal), state) ← (read.run type).run {}
  let integer? (e : Expr) := if isInt type then some e else (e.app3? ``Int.cast).map (·.2.2)
  let (first, rest) := state.atoms.zipIdx.partition (integer? ·.1 |>.isSome)
  let places : Std.HashMap Nat Nat := .ofList ((first ++ rest).map (·.2)).zipIdx.toList
  let renumbered := Formula.renumbered (places.getD · 0)
  let leftOut ← hypotheses.zipIdx.filterMapM fun (h, k) => do
    let stated ← instantiateMVars (← inferType h.proof)
    return if (typesIn stated).isEmpty || facts.any (·.source == some k) then none else stated
  return {
    leftOut, type, goal := goal.map renumbered, atoms := (first ++ rest).map (·.1)
    facts := facts.map fun fact => { fact with formula := renumbered fact.formula }
    integers := first.filterMap (integer? ·.1)
    sides := state.sides.filterMap fun (e, expanded) => if (expanded.find? (· == e)).isSome then none else e }

def Problem.counterexample (p : Problem) (values : Array String) : MessageData :=
  let shown := (p.atoms.zip values).filter (!p.sides.contains ·.1)
  let point := indentD (.joinSep (shown.toList.map fun (e, value) => m!"{e} = {value}") "\n")
  let point := if p.leftOut.isEmpty then point else
    m!"{point}\nThese were left out, as they are no formulas of comparisons in {p.type}:\
      {indentD (.joinSep (p.leftOut.toList.map toMessageData) "\n")}"
  if p.goal.isNone then
    m!"exactlp: the goal is no formula of comparisons in {p.type}, and the hypotheses hold at{point}"
  else if shown.all (·.1.isFVar) && p.leftOut.isEmpty then
    m!"exactlp: the goal does not follow. The linear hypotheses hold, and it fails, at{point}"
  else
    m!"exactlp: the goal does not follow linearly. With these terms as unknowns, it fails at{point}"

/-- The steps of a proof, and the positions of the hypotheses that it uses. -/
def Problem.solve (p : Problem) : MetaM (Array String × Array Nat) := do
  match ← ask p.atoms.size p.integers.size (p.facts.map (·.formula)) (p.goal.getD (.const false)) with
  | .proof steps used => return (steps, used.filterMap fun k => p.facts[k]?.bind (·.source))
  | .point values => throwError p.counterexample values

def array (type default : Expr) (items : Array Expr) : MetaM Expr :=
  (RArray.ofFn (fun k : Fin (items.size + 1) => items.getD k default) (by omega)).toExpr type id

/-- The kernel runs the checker here. That the formulas mean the goal, it sees with the whole proof. -/
def Problem.close (p : Problem) (goal : MVarId) (steps : Array Syntax) : MetaM Unit := do
  let wanted := p.goal.getD (.const false)
  let grain := p.facts.foldl (·.lcm ·.formula.grain) wanted.grain
  let some proof := readProof grain steps | throwError "exactlp: these steps are no whole tree"
  let count := mkRawNatLit p.integers.size
  let given ← mkListLit (mkConst ``Formula) (p.facts.toList.map (·.formula.quoted))
  let setting := mkApp2 (mkConst ``Setting.mk) count (toExpr !(isInt p.type))
  let claim ← mkEq (mkApp4 (mkConst ``check) setting given wanted.quoted proof) (toExpr true)
  let passes ← try withOptions (Elab.async.set · false) <| mkAuxLemma [] claim (← mkEqRefl (toExpr true))
    catch _ => throwError "exactlp: the checker rejects the proof. If it is a script, run `exactlp?` again"
  let values ← mkAppM ``Values.mk #[← array (mkConst ``Int) (toExpr (0 : Int)) p.integers,
    ← array p.type (← mkNumeral p.type 0) p.atoms, ← array (.sort .zero) (mkConst ``True) #[]]
  let some sound ← soundness? p.type | unreachable!
  let holds := mkAppN sound (#[count, given, wanted.quoted, proof, mkConst passes, values] ++ p.facts.map (·.proof))
  let target ← goal.getType
  goal.assign <| ← if p.goal.isSome then mkExpectedTypeHint holds target else mkFalseElim target holds

def parsed (steps : Array String) : CoreM (Array Syntax) := steps.mapM fun step => do
  (Parser.runParserCategory (← getEnv) `exactlp_step step).toOption.getDM
    (throwError "exactlp: the command's step `{step}` is not understood")

/-- Try each type of numbers, the goal's first. If none will do, the error is the first's. -/
def firstThatWorks (goal : MVarId) (hypotheses : Array Hypothesis) (attempt : Problem → TermElabM α) :
    TermElabM α := do
  let target ← instantiateMVars (← goal.getType)
  let stated ← hypotheses.toList.mapM fun h => do instantiateMVars (← inferType h.proof)
  let types ← ((target :: stated).flatMap typesIn).eraseDups.mapM (whnfR ·)
  let mut failure := none
  for type in ← types.eraseDups.filterM (Option.isSome <$> soundness? ·) do
    try return ← attempt (← Problem.of type target hypotheses)
    catch error => failure := failure <|> some error
  failure.elim (throwError "exactlp: nothing here compares numbers of `Int` or of an ordered field, \
    such as `Rat`. For `Nat`, cast to `Int` or use `omega`") throw

syntax hypotheses := (&" only")? (" [" term,* "]")?

/--
`exactlp` closes a goal of linear arithmetic from the hypotheses in context, over `Int` or an ordered
field such as `Rat`. Both may have `∧`, `∨`, `¬`, `→`, `↔` and `≠`. Terms that are not linear are
atoms. It runs the command `exactlp`, and the kernel checks the proof that comes back.

* `exactlp [h, t]` also uses these proofs, and `exactlp only [h, t]` uses no others.
* `exactlp using [...]` takes the proof from a script, which `exactlp?` writes, and runs no command.
-/
syntax (name := exactlp) "exactlp" hypotheses (" using " "[" exactlp_step,* "]")? : tactic

/-- As `exactlp`, and suggests a script that has the multipliers in it, and so needs no command. -/
syntax (name := exactlp?) "exactlp?" hypotheses : tactic

def withHypotheses (stx : Syntax) (run : MVarId → Array Hypothesis → Tactic.TacticM Unit) :
    Tactic.TacticM Unit := Tactic.focus do
  let (_, goal) ← (← Tactic.getMainGoal).intros
  Tactic.replaceMainGoal [goal]
  goal.withContext do
    let context ← getLCtx
    let own ← (if stx[0].isNone then getLocalHyps else pure #[])
    let own := own.map fun proof =>
      let name := (context.getFVar! proof).userName
      let isVisible := !name.hasMacroScopes && (context.findFromUserName? name).any (·.toExpr == proof)
      Hypothesis.mk proof (if isVisible then name.toString else none)
    let listed ← stx[1][1].getSepArgs.mapM fun term => do
      return Hypothesis.mk (← Tactic.elabTerm term none) (term.unsetTrailing.reprint.map (·.trimAscii.copy))
    run goal (own ++ listed)
  Tactic.replaceMainGoal []

@[tactic exactlp] def evalExactlp : Tactic.Tactic := fun stx => withHypotheses stx[1] fun goal hypotheses =>
  firstThatWorks goal hypotheses fun p => do
    p.close goal (← if stx[2].isNone then parsed (← p.solve).1 else pure stx[2][2].getSepArgs)

/-- With `only` a script outlasts changes to the context. That needs a name for each hypothesis. -/
@[tactic exactlp?] def evalSuggest : Tactic.Tactic := fun stx => withHypotheses stx[1] fun goal hypotheses => do
  let script (start : String) (p : Problem) (steps : Array String) : TermElabM String := do
    p.close goal (← parsed steps)
    return s!"exactlp{start} using [{", ".intercalate steps.toList}]"
  let text ← firstThatWorks goal hypotheses fun p => do
    let (steps, used) ← p.solve
    let needed := (hypotheses.zipIdx.filter (used.contains ·.2)).map (·.1)
    try
      let names ← needed.toList.mapM (·.name.getDM failure)
      firstThatWorks goal needed fun p => do script s!" only [{", ".intercalate names}]" p (← p.solve).1
    catch _ => script (" " ++ (stx[1].unsetTrailing.reprint.getD "").trimAscii).trimAsciiEnd.copy p steps
  Tactic.TryThis.addSuggestion stx text

end ExactLP
