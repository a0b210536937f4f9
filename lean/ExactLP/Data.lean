import Lean
import ExactLP.Checker

/-! The checker's terms and formulas as the tactic handles them. Nothing here is trusted. -/

namespace ExactLP
open Lean

def Term.ofInt (z : Int) : Term := if z < 0 then .neg (.num z.natAbs) else .num z.natAbs

/-- Its value, if it has no variable. -/
def Term.constant? : Term → Option Rat
  | .num n => some n
  | .cast z => some z
  | .var _ => none
  | .neg a => (- ·) <$> a.constant?
  | .add a b => (· + ·) <$> a.constant? <*> b.constant?
  | .sub a b => (· - ·) <$> a.constant? <*> b.constant?
  | .mul a b | .mulRight a b => (· * ·) <$> a.constant? <*> b.constant?
  | .div a b => (· / ·) <$> a.constant? <*> b.constant?

/-- A factor with which the checker meets no fraction in it. -/
def Term.grain : Term → Nat
  | .neg a => a.grain
  | .add a b | .sub a b => a.grain.lcm b.grain
  | .mul a b | .mulRight a b => a.grain * b.grain
  | .div a c => a.grain * (c.constant?.getD 1).num.natAbs
  | _ => 1

def Formula.grain : Formula → Nat
  | .le a b | .lt a b | .eq a b => a.grain.lcm b.grain
  | .not f => f.grain
  | .and f g | .or f g | .imp f g | .iff f g => f.grain.lcm g.grain
  | _ => 1

def Term.renumbered (index : Nat → Nat) : Term → Term
  | .var j => .var (index j)
  | .neg a => .neg (a.renumbered index)
  | .add a b => .add (a.renumbered index) (b.renumbered index)
  | .sub a b => .sub (a.renumbered index) (b.renumbered index)
  | .mul a b => .mul (a.renumbered index) (b.renumbered index)
  | .mulRight a b => .mulRight (a.renumbered index) (b.renumbered index)
  | .div a b => .div (a.renumbered index) (b.renumbered index)
  | t => t

def Formula.renumbered (index : Nat → Nat) : Formula → Formula
  | .le a b => .le (a.renumbered index) (b.renumbered index)
  | .lt a b => .lt (a.renumbered index) (b.renumbered index)
  | .eq a b => .eq (a.renumbered index) (b.renumbered index)
  | .not f => .not (f.renumbered index)
  | .and f g => .and (f.renumbered index) (g.renumbered index)
  | .or f g => .or (f.renumbered index) (g.renumbered index)
  | .imp f g => .imp (f.renumbered index) (g.renumbered index)
  | .iff f g => .iff (f.renumbered index) (g.renumbered index)
  | f => f

/-- With a raw numeral, on which the kernel computes at once. -/
def rawInt : Int → Expr
  | .ofNat n => .app (.const ``Int.ofNat []) (mkRawNatLit n)
  | .negSucc n => .app (.const ``Int.negSucc []) (mkRawNatLit n)

def Term.quoted : Term → Expr
  | .num n => mkApp (mkConst ``num) (mkRawNatLit n)
  | .cast z => mkApp (mkConst ``cast) (rawInt z)
  | .var j => mkApp (mkConst ``var) (mkRawNatLit j)
  | .neg a => mkApp (mkConst ``neg) a.quoted
  | .add a b => mkApp2 (mkConst ``add) a.quoted b.quoted
  | .sub a b => mkApp2 (mkConst ``sub) a.quoted b.quoted
  | .mul a b => mkApp2 (mkConst ``mul) a.quoted b.quoted
  | .mulRight a b => mkApp2 (mkConst ``mulRight) a.quoted b.quoted
  | .div a b => mkApp2 (mkConst ``div) a.quoted b.quoted

def Formula.quoted : Formula → Expr
  | .le a b => mkApp2 (mkConst ``le) a.quoted b.quoted
  | .lt a b => mkApp2 (mkConst ``lt) a.quoted b.quoted
  | .eq a b => mkApp2 (mkConst ``eq) a.quoted b.quoted
  | .atom k => mkApp (mkConst ``atom) (mkRawNatLit k)
  | .const b => mkApp (mkConst ``const) (toExpr b)
  | .not f => mkApp (mkConst ``not) f.quoted
  | .and f g => mkApp2 (mkConst ``and) f.quoted g.quoted
  | .or f g => mkApp2 (mkConst ``or) f.quoted g.quoted
  | .imp f g => mkApp2 (mkConst ``imp) f.quoted g.quoted
  | .iff f g => mkApp2 (mkConst ``iff) f.quoted g.quoted
  | .ite f g h => mkApp3 (mkConst ``ite) f.quoted g.quoted h.quoted

/-- Add its summands times `w`, as pairs of a variable and a factor. The constant is variable -1. -/
def Term.summands (w : Rat) (found : Array Json) : Term → Array Json
  | .var j => found.push (.arr #[toJson j, toString w])
  | .neg a => a.summands (-w) found
  | .add a b => b.summands w (a.summands w found)
  | .sub a b => b.summands (-w) (a.summands w found)
  | .mul c a | .mulRight a c => a.summands (w * c.constant?.getD 0) found
  | .div a c => a.summands (w / c.constant?.getD 1) found
  | t => found.push (.arr #[toJson (-1 : Int), toString (w * t.constant?.getD 0)])

/-- As `exactlp tactic` reads it. A comparison is of a sum with 0. -/
def Formula.json : Formula → Json
  | .le a b => .arr #["<=", .arr ((a.sub b).summands 1 #[])]
  | .lt a b => .arr #["<", .arr ((a.sub b).summands 1 #[])]
  | .eq a b => .arr #["=", .arr ((a.sub b).summands 1 #[])]
  | .not f => .arr #["not", f.json]
  | .and f g => .arr #["and", f.json, g.json]
  | .or f g => .arr #["or", f.json, g.json]
  | .imp f g => .arr #["implies", f.json, g.json]
  | .iff f g => .arr #["iff", f.json, g.json]
  | .const b => .arr #[toString b]
  | _ => .null

end ExactLP
