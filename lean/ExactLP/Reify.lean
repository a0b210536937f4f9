import ExactLP.Data
import ExactLP.Polynomial

/-! From a goal and its hypotheses to the checker's formulas, which unfold to them. -/

namespace ExactLP
open Lean Meta Elab

structure Fact where
  formula : Formula
  proof : Expr
  /-- The position of the hypothesis that it comes from, if it does. -/
  source : Option Nat := none

structure Reified where
  atoms : Array Expr := #[]
  numbers : Std.HashMap Expr Nat := {}
  /-- What should be true of some atoms, and is yet to be proved. -/
  conjectures : Array Expr := #[]
  /-- Sides that are no plain sums, each with what it multiplies out to. They are atoms too. -/
  sides : Array (Expr × Expr) := #[]

/-- It reads the type of the numbers. -/
abbrev ReifyM := ReaderT Expr (StateRefT Reified TermElabM)

def isInt (type : Expr) : Bool := type.isConstOf ``Int

/-- What is known of `max`, `min`, a cast natural number, and an integer's quotient and remainder. -/
def conjectureOn (type e : Expr) : MetaM (Option Expr) := do
  let either a b : MetaM Expr := return mkOr (← mkEq e a) (← mkEq e b)
  let division (a k : Expr) : MetaM (Option Expr) := do
    unless isInt type && k.nat?.any (· > 0) do return none
    let rest ← mkAppM ``HMod.hMod #[a, k]
    let whole ← mkAdd (← mkMul k (← mkAppM ``HDiv.hDiv #[a, k])) rest
    return mkAnd (← mkEq whole a) (mkAnd (← mkLE (← mkNumeral type 0) rest) (← mkLT rest k))
  match_expr e with
  | Max.max _ _ a b => return mkAnd (← mkLE a e) (mkAnd (← mkLE b e) (← either a b))
  | Min.min _ _ a b => return mkAnd (← mkLE e a) (mkAnd (← mkLE e b) (← either a b))
  | Nat.cast _ _ _ => mkLE (← mkNumeral type 0) e
  | HDiv.hDiv _ _ _ _ a k => division a k
  | HMod.hMod _ _ _ _ a k => division a k
  | _ => return none

def atom (e : Expr) : ReifyM Nat := do
  let state ← get
  if let some j := state.numbers[e]? then return j
  let same ← if e.isFVar then pure none else
    state.atoms.findIdxM? fun a => withNewMCtxDepth <| withReducibleAndInstances <| isDefEq a e
  let j := same.getD state.atoms.size
  modify fun s => { s with numbers := s.numbers.insert e j }
  if same.isNone then
    let known := (← conjectureOn (← read) e).filter (!state.conjectures.contains ·)
    modify fun s => { s with atoms := s.atoms.push e, conjectures := s.conjectures ++ known.toArray }
  return j

/-- `other` deals with a product, a power or a constant that is not as the checker has it. -/
partial def plainTerm (other : Expr → OptionT ReifyM Term) (e : Expr) : OptionT ReifyM Term := do
  let e := e.consumeMData
  let of := plainTerm other
  match_expr e with
  | OfNat.ofNat _ n _ => n.rawNatLit?.elim (.var <$> atom e) (pure <| .num ·)
  | Neg.neg _ _ a => .neg <$> of a
  | HAdd.hAdd _ _ _ _ a b => return .add (← of a) (← of b)
  | HSub.hSub _ _ _ _ a b => return .sub (← of a) (← of b)
  | HMul.hMul _ _ _ _ a b =>
    let (a, b) := (← of a, ← of b)
    if a.constant?.isSome then return .mul a b
    if b.constant?.isSome then return .mulRight a b else other e
  | HDiv.hDiv _ _ _ _ a c =>
    if isInt (← read) then return .var (← atom e)
    let c ← of c
    if c.constant?.any (· != 0) && c.grain == 1 then return .div (← of a) c else other e
  | HPow.hPow _ _ _ _ _ _ => other e
  | Inv.inv _ _ _ => other e
  | OfScientific.ofScientific _ _ _ _ _ => other e
  | _ => .var <$> atom e

def side (e : Expr) : ReifyM Term := do
  if let some plain ← (plainTerm (fun _ => failure) e).run then return plain
  unless (← get).sides.any (·.1 == e) do
    let polynomial ← Polynomial.ofExpr (!isInt (← read)) atom e
    let expanded ← polynomial.toExpr (← read) (← get).atoms
    modify fun s => { s with sides := s.sides.push (e, expanded) }
  return .var (← atom e)

partial def formula (e : Expr) : OptionT ReifyM Formula := do
  let e := e.cleanupAnnotations
  let compared (make : Term → Term → Formula) (type a b : Expr) : OptionT ReifyM Formula := do
    guard (← withNewMCtxDepth <| withReducible <| isDefEq type (← read))
    return make (← side a) (← side b)
  if let .forallE _ a b _ := e then
    guard !b.hasLooseBVars
    return .imp (← formula a) (← formula b)
  match_expr e with
  | LE.le type _ a b => compared .le type a b
  | LT.lt type _ a b => compared .lt type a b
  | GE.ge type _ a b => compared (flip .le) type a b
  | GT.gt type _ a b => compared (flip .lt) type a b
  | Eq type a b => compared .eq type a b
  | Ne type a b => .not <$> compared .eq type a b
  | Not p => .not <$> formula p
  | And p q => return .and (← formula p) (← formula q)
  | Or p q => return .or (← formula p) (← formula q)
  | Iff p q => return .iff (← formula p) (← formula q)
  | True => return .const true
  | False => return .const false
  | _ => failure

/-- With no trace of what was read of it, if it is not all understood. -/
def formula? (e : Expr) : ReifyM (Option Formula) := do
  let before ← get
  let found ← (formula e).run
  if found.isNone then set before
  return found

/-- Of a conjunction, the parts that are understood. -/
partial def factsOf (source : Nat) (proof type : Expr) : ReifyM (Array Fact) := do
  if let some formula ← formula? type then return #[{ formula, proof, source }]
  let some (p, q) := type.cleanupAnnotations.and? | return #[]
  return (← factsOf source (mkApp3 (mkConst ``And.left) p q proof) p) ++
    (← factsOf source (mkApp3 (mkConst ``And.right) p q proof) q)

/-- A fact about atoms alone is left to `grind`, which gets none of the hypotheses. -/
def proved? (statement : Expr) : TermElabM (Option Expr) := do
  let proof ← mkFreshExprSyntheticOpaqueMVar statement
  let instances := (← getLocalInstances).map (·.fvar.fvarId!)
  try
    let goal ← proof.mvarId!.cleanup instances (indirectProps := false)
    let [] ← Term.withoutErrToSorry <| Tactic.run goal <| Tactic.withoutRecover do
      Tactic.evalTactic (← `(tactic| grind)) | return none
    instantiateMVars proof
  catch _ => return none

/-- What holds of the atoms so far, and of those that this brings. -/
partial def factsOnAtoms (sides conjectures := 0) (found : Array Fact := #[]) : ReifyM (Array Fact) := do
  if let some (e, expanded) := (← get).sides[sides]? then
    let right ← (plainTerm (fun monomial => .var <$> atom monomial) expanded).run
    let formula := Formula.eq (.var (← atom e)) (right.getD (.num 0))
    let proof ← proved? (← mkEq e expanded)
    factsOnAtoms (sides + 1) conjectures (found ++ (proof.map ({ formula, proof := · })).toArray)
  else if let some e := (← get).conjectures[conjectures]? then
    let fact := Fact.mk <$> (← formula? e) <*> (← proved? e) <*> some none
    factsOnAtoms sides (conjectures + 1) (found ++ fact.toArray)
  else return found

/-- The types that it compares numbers of. -/
partial def typesIn (e : Expr) : List Expr :=
  let e := e.cleanupAnnotations
  if let .forallE _ a b _ := e then (if b.hasLooseBVars then [] else typesIn b ++ typesIn a)
  else if [``LE.le, ``LT.lt, ``GE.ge, ``GT.gt, ``Eq, ``Ne].any e.isAppOf then [e.getArg! 0]
  else if [``Not, ``And, ``Or, ``Iff].any e.isAppOf then e.getAppArgs.toList.flatMap typesIn
  else []

end ExactLP
