import Lean

/-! Terms multiplied out, so that `(x + 1) * y` and `y * x + y` have the same monomials. -/

namespace ExactLP
open Lean Meta

/-- Each monomial is the sorted list of its atoms, with repeats. -/
abbrev Polynomial := Std.TreeMap (List Nat) Rat

namespace Polynomial

def constant (a : Rat) : Polynomial := if a == 0 then {} else {([], a)}

def constant? (p : Polynomial) : Option Rat :=
  if p.keys.all (·.isEmpty) then some (p.getD [] 0) else none

def push (p : Polynomial) (monomial : List Nat) (a : Rat) : Polynomial :=
  p.alter monomial fun old => (some (old.getD 0 + a)).filter (· != 0)

def add (p q : Polynomial) : Polynomial := q.foldl push p

def mul (p q : Polynomial) : Polynomial :=
  p.foldl (init := {}) fun sum m a => q.foldl (init := sum) fun sum n b => push sum (m.merge n) (a * b)

/-- A higher power of a sum would have too many monomials. -/
def mostExponent : Nat := 16

/-- `atom` numbers what is no sum, product or constant. `divides` says whether `/` is a field's. -/
partial def ofExpr {m} [Monad m] (divides : Bool) (atom : Expr → m Nat) (e : Expr) : m Polynomial := do
  let of := ofExpr divides atom
  let itself : m Polynomial := return {([← atom e], 1)}
  let over (p : m Polynomial) (divisor : Expr) : m Polynomial := do
    let some c := (← of divisor).constant?.filter (divides && · != 0) | itself
    return (← p).mul (constant c⁻¹)
  match_expr (meta := false) e.consumeMData with
  | OfNat.ofNat _ n _ => n.rawNatLit?.elim itself (pure <| constant ·)
  | OfScientific.ofScientific _ _ digits isSmall exponent =>
    let (some digits, some exponent) := (digits.rawNatLit? <|> digits.nat?, exponent.rawNatLit? <|> exponent.nat?)
      | itself
    return constant (OfScientific.ofScientific digits (isSmall.isConstOf ``true) exponent)
  | Neg.neg _ _ a => return (← of a).mul (constant (-1))
  | HAdd.hAdd _ _ _ _ a b => return (← of a).add (← of b)
  | HSub.hSub _ _ _ _ a b => return (← of a).add ((← of b).mul (constant (-1)))
  | HMul.hMul _ _ _ _ a b => return (← of a).mul (← of b)
  | HDiv.hDiv _ _ _ _ a b => over (of a) b
  | Inv.inv _ _ a => over (pure (constant 1)) a
  | HPow.hPow _ _ _ _ a n =>
    let some n := n.nat? | itself
    let p ← of a
    if let some c := p.constant? then return constant (c ^ n)
    if n > mostExponent then itself else return n.repeat p.mul (constant 1)
  | _ => itself

def toExpr (type : Expr) (atoms : Array Expr) (p : Polynomial) : MetaM Expr := do
  let joined (join : Expr → Expr → MetaM Expr) (neutral : Nat) : List Expr → MetaM Expr
    | [] => mkNumeral type neutral
    | first :: rest => rest.foldlM join first
  let power (same : List Nat) : MetaM Expr := do
    let base := atoms[same.head!]!
    if same.length == 1 then return base else mkAppM ``HPow.hPow #[base, mkNatLit same.length]
  joined mkAdd 0 =<< p.toList.mapM fun (monomial, a) => do
    let mut factor ← mkNumeral type a.num.natAbs
    if a < 0 then factor ← mkAppM ``Neg.neg #[factor]
    if a.den != 1 then factor ← mkAppM ``HDiv.hDiv #[factor, ← mkNumeral type a.den]
    mkMul factor (← joined mkMul 1 (← (monomial.splitBy (· == ·)).mapM power))

end ExactLP.Polynomial
