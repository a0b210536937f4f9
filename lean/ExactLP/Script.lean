import ExactLP.Data

/-!
A proof as a script has it: the steps of the checker's `Proof`, in preorder.

`#2` is the known formula in slot 2, and `#2:5` is a part of it. `x3` is the third atom.
-/

namespace ExactLP
open Lean

syntax factor := "-"? num ("/" num)?
syntax place := "#" num (":" num)?
syntax summand := factor " * " place
syntax coefficient := factor " * " ident
declare_syntax_cat exactlp_step (behavior := symbol)
syntax (name := sumStep) &"sum " sepBy1(summand, " + ") : exactlp_step
syntax (name := splitStep) &"split " place : exactlp_step
syntax (name := cutStep) (&"cut " <|> &"whole ") sepBy(coefficient, " + ") (" ≤ " <|> " ≥ ") factor : exactlp_step

def readFactor (stx : Syntax) : Int × Nat :=
  (if stx[0].isNone then stx[1].toNat else -stx[1].toNat, if stx[2].isNone then 1 else stx[2][1].toNat)

def readConstant (stx : Syntax) : Term :=
  let (top, bottom) := readFactor stx
  if bottom == 1 then .ofInt top else .div (.ofInt top) (.num bottom)

def readPlace (stx : Syntax) : Array Expr :=
  #[mkRawNatLit stx[1].toNat, mkRawNatLit (if stx[2].isNone then 0 else stx[2][1].toNat)]

/-- A balanced tree, so that the kernel merges short forms. -/
partial def balanced (rows : Subarray Expr) : Expr :=
  if rows.size ≤ 1 then rows[0]! else
  mkApp2 (mkConst ``Sum.both) (balanced rows[:rows.size / 2]) (balanced rows[rows.size / 2:])

/-- Every factor is multiplied by the `grain`. -/
def readProof (grain : Nat) (steps : Array Syntax) : Option Expr := do
  let [proof] ← steps.foldrM step [] | none
  return proof
where
  step (stx : Syntax) (done : List Expr) : Option (List Expr) := do
    if stx.isOfKind ``sumStep then
      let rows := stx[1].getSepArgs.map fun row =>
        mkAppN (mkConst ``Sum.row) ((readPlace row[2]).push (rawInt ((readFactor row[0]).1 * grain)))
      return mkApp (mkConst ``Proof.sum) (balanced rows.toSubarray) :: done
    let first :: second :: done := done | none
    if stx.isOfKind ``splitStep then
      return mkApp3 (mkConst ``Proof.split) (mkAppN (mkConst ``Place.mk) (readPlace stx[1])) first second :: done
    let sum ← stx[1].getSepArgs.foldlM (init := Term.num 0) fun sum term => do
      return .add sum (.mul (readConstant term[0]) (.var (← (term[2].getId.eraseMacroScopes.toString.drop 1).toNat?)))
    let (a, b) := if stx[2][0].getAtomVal == "≤" then (sum, readConstant stx[3]) else (readConstant stx[3], sum)
    if stx[0][0].getAtomVal == "whole" then
      return mkApp4 (mkConst ``Proof.whole) a.quoted b.quoted first second :: done
    return mkApp3 (mkConst ``Proof.cut) (Formula.le a b).quoted first second :: done

end ExactLP
