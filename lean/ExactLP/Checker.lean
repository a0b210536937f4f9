/-!
A checker for proofs by cases and sums, and the theorem that it is right, `ExactLP.sound`.

The kernel runs the checker, and nothing is compiled. So its functions are written with recursors,
which the kernel unfolds several times faster than `match`.
-/
namespace ExactLP
open Lean.Grind
attribute [local instance] Ring.intCast
set_option genInjectivity false
set_option genSizeOf false

/-- In a product or a quotient, `c` must be a constant. -/
inductive Term where
  | num (n : Nat) | cast (z : Int) | var (j : Nat) | neg (a : Term)
  | add (a b : Term) | sub (a b : Term) | mul (c a : Term) | mulRight (a c : Term) | div (a c : Term)

/-- An atom stands for a formula that is used in several places. -/
inductive Formula where
  | le (a b : Term) | lt (a b : Term) | eq (a b : Term) | atom (k : Nat) | const (b : Bool)
  | not (f : Formula) | and (f g : Formula) | or (f g : Formula) | imp (f g : Formula)
  | iff (f g : Formula) | ite (f g h : Formula)

/-- A known formula, and a way into its conjunctions: each bit, from the lowest, is 1 for right. -/
structure Place where (slot path : Nat)

/-- Multiples of slacks. That of `a ≤ b` or `a < b` is `b - a`, and that of `a = b` is `a - b`. -/
inductive Sum where
  | row (slot path : Nat) (factor : Int) | both (s t : Sum)

/-- A refutation of the known formulas. What a branch learns comes first among them. -/
inductive Proof where
  /-- The sum is a contradiction. -/
  | sum (s : Sum)
  /-- An atom, and its negation. -/
  | clash (holds fails : Place)
  /-- The two cases of a disjunction. -/
  | split (p : Place) (left right : Proof)
  /-- Any formula fails or holds. -/
  | cut (f : Formula) (fails holds : Proof)
  /-- For integers, `b + 1 ≤ a` or `a ≤ b`. -/
  | whole (a b : Term) (fails holds : Proof)

/-- The first `integers` variables are integers. Without `divides`, no quotient is understood. -/
structure Setting where (integers : Nat) (divides : Bool)

/-! ### The checker -/

/-- Coefficients by descending key. The constant has the key 0, and the variable `j` has `j + 1`. -/
inductive Form where
  | nil | cons (key : Nat) (a : Int) (rest : Form)

noncomputable def Form.add (p : Form) : Form → Form :=
  p.rec (fun q => q) fun i a p addRest q =>
    q.rec (cons i a p) fun j b q toRest =>
      (Nat.beq i j).rec ((Nat.ble i j).rec (cons i a (addRest (cons j b q))) (cons j b toRest))
        (cons i (Int.add a b) (addRest q))

/-- `next` of its value, if it is a constant. -/
noncomputable def Form.constant {α : Type} (p : Form) (failed : α) (next : Int → α) : α :=
  p.rec (next 0) fun i a p onRest =>
    (Nat.beq i 0).rec ((Int.beq' a 0).rec failed onRest) (p.rec (next a) fun _ _ _ _ => failed)

noncomputable def plus (p q : Option Form) : Option Form :=
  p.rec none fun p => q.rec none fun q => some (p.add q)

noncomputable def onConstant (p : Option Form) (next : Int → Option Form) : Option Form :=
  p.rec none fun p => p.constant none next

/-- The term times `w`, if it is linear and that clears its denominators. -/
noncomputable def Term.times (divides : Bool) (t : Term) : Int → Option Form :=
  t.rec (fun n w => some (.cons 0 (Int.mul w (.ofNat n)) .nil))
    (fun z w => some (.cons 0 (Int.mul w z) .nil))
    (fun j w => some (.cons (Nat.add j 1) w .nil))
    (fun _ a w => a (Int.neg w))
    (fun _ _ a b w => plus (a w) (b w))
    (fun _ _ a b w => plus (a w) (b (Int.neg w)))
    (fun _ _ c a w => onConstant (c w) a)
    (fun _ _ a c w => onConstant (c w) a)
    (fun _ _ a c w => onConstant (c 1) fun q =>
      (divides && !Int.beq' q 0 && Int.beq' (Int.mul (Int.tdiv w q) q) w).rec none (a (Int.tdiv w q)))

noncomputable def Term.isWhole (integers : Nat) (t : Term) : Bool :=
  t.rec (fun _ => true) (fun _ => true) (fun j => Nat.blt j integers) (fun _ a => a)
    (fun _ _ a b => a && b) (fun _ _ a b => a && b) (fun _ _ a b => a && b) (fun _ _ a b => a && b)
    (fun _ _ _ _ => false)

/-- The formula, or else its negation, with `and`, `or`, comparisons and negated atoms alone. -/
noncomputable def Formula.normal (f : Formula) : Bool → Formula :=
  f.rec (fun a b truth => truth.rec (lt b a) (le a b))
    (fun a b truth => truth.rec (le b a) (lt a b))
    (fun a b truth => truth.rec (or (lt a b) (lt b a)) (eq a b))
    (fun k truth => truth.rec (not (atom k)) (atom k))
    (fun b truth => (b == truth).rec (lt (.num 0) (.num 0)) (const true))
    (fun _ f truth => truth.rec (f true) (f false))
    (fun _ _ f g truth => truth.rec (or (f false) (g false)) (and (f true) (g true)))
    (fun _ _ f g truth => truth.rec (and (f false) (g false)) (or (f true) (g true)))
    (fun _ _ f g truth => truth.rec (and (f true) (g false)) (or (f false) (g true)))
    (fun _ _ f g truth => or (and (f true) (g truth)) (and (f false) (g !truth)))
    (fun _ _ _ f g h truth => or (and (f true) (g truth)) (and (f false) (h truth)))

noncomputable def Formula.part (f : Formula) : Nat → Formula :=
  f.rec (fun a b _ => le a b) (fun a b _ => lt a b) (fun a b _ => eq a b) (fun k _ => atom k)
    (fun b _ => const b) (fun f _ _ => not f)
    (fun _ _ f g path => (Nat.beq (Nat.mod path 2) 0).rec (g (Nat.div path 2)) (f (Nat.div path 2)))
    (fun f g _ _ _ => or f g) (fun f g _ _ _ => imp f g) (fun f g _ _ _ => iff f g)
    (fun f g h _ _ _ _ => ite f g h)

noncomputable def find (known : List Formula) : Nat → Nat → Formula :=
  known.rec (fun _ _ => .const true) fun f _ inRest slot =>
    (Nat.beq slot 0).rec (inRest (Nat.sub slot 1)) f.part

noncomputable def Formula.slack (divides : Bool) (f : Formula) (w : Int) : Option Form :=
  match f with
  | le a b | lt a b => (decide (0 < w)).rec none ((b.sub a).times divides w)
  | eq a b => (a.sub b).times divides w
  | _ => none

noncomputable def Formula.isStrict : Formula → Bool
  | lt _ _ => true
  | _ => false

noncomputable def Formula.clashes : Formula → Formula → Bool
  | atom k, not (atom l) => Nat.beq k l
  | _, _ => false

noncomputable def Formula.inBothCases (f : Formula) (left right : List Formula → Bool)
    (known : List Formula) : Bool :=
  match f with
  | or f g => left (f :: known) && right (g :: known)
  | _ => false

noncomputable def Sum.total (divides : Bool) (known : List Formula) (s : Sum) : Option Form :=
  s.rec (fun slot path w => (find known slot path).slack divides w) fun _ _ => plus

noncomputable def Sum.isStrict (known : List Formula) (s : Sum) : Bool :=
  s.rec (fun slot path _ => (find known slot path).isStrict) fun _ _ a b => a || b

noncomputable def Proof.refutes (s : Setting) (p : Proof) : List Formula → Bool :=
  p.rec
    (fun sum known => (sum.total s.divides known).rec false fun total =>
      total.constant false fun k => decide (k < 0) || Int.beq' k 0 && sum.isStrict known)
    (fun p q known => (find known p.slot p.path).clashes (find known q.slot q.path))
    (fun p _ _ left right known => (find known p.slot p.path).inBothCases left right known)
    (fun f _ _ fails holds known => fails (f.normal false :: known) && holds (f.normal true :: known))
    (fun a b _ _ fails holds known => (a.sub b).isWhole s.integers &&
      fails (.le (.num 0) ((a.sub b).sub (.num 1)) :: known) && holds (.le a b :: known))

/-- At the root, the goal is denied in slot 0, and the hypotheses follow. -/
noncomputable def check (s : Setting) (given : List Formula) (goal : Formula) (p : Proof) : Bool :=
  p.refutes s (goal.normal false :: given.map (·.normal true))

/-! ### What the data means -/

structure Values (K : Type u) where
  (integers : Lean.RArray Int) (others : Lean.RArray K) (atoms : Lean.RArray Prop)

section
variable {K : Type u} [CommRing K] [Div K]

noncomputable abbrev Values.get (v : Values K) (integers j : Nat) : K :=
  (Nat.blt j integers).rec (v.others.get j) (v.integers.get j : Int)

noncomputable abbrev Term.value (x : Nat → K) (t : Term) : K :=
  t.rec (fun n => OfNat.ofNat n) (fun z => (z : K)) x (fun _ a => -a) (fun _ _ a b => a + b)
    (fun _ _ a b => a - b) (fun _ _ c a => c * a) (fun _ _ a c => a * c) (fun _ _ a c => a / c)

noncomputable abbrev Formula.holds [LE K] [LT K] (x : Nat → K) (p : Nat → Prop) (f : Formula) : Prop :=
  f.rec (fun a b => a.value x ≤ b.value x) (fun a b => a.value x < b.value x)
    (fun a b => a.value x = b.value x) p (fun b => b.rec False True) (fun _ f => ¬f)
    (fun _ _ f g => f ∧ g) (fun _ _ f g => f ∨ g) (fun _ _ f g => f → g) (fun _ _ f g => f ↔ g)
    (fun _ _ _ f g h => (f → g) ∧ (¬f → h))

noncomputable abbrev Lemma [LE K] [LT K] (x : Nat → K) (p : Nat → Prop) (given : List Formula)
    (goal : Formula) : Prop :=
  given.rec (goal.holds x p) fun f _ rest => f.holds x p → rest

end

/-! ### The checker is right -/

theorem choose {α : Sort u} {P : α → Prop} {b : Bool} {no yes : α}
    (hNo : b = false → P no) (hYes : b = true → P yes) : P (b.rec no yes) :=
  match b with | false => hNo rfl | true => hYes rfl

section Forms
variable {K : Type u} [CommRing K] {x : Nat → K}

noncomputable def Form.value (x : Nat → K) (p : Form) : K :=
  p.rec 0 fun key a _ rest => (a : K) * (key.rec 1 fun j _ => x j) + rest

/-- The form, if there is one, has this value. -/
def Is (x : Nat → K) (p : Option Form) (v : K) : Prop := ∀ q, p = some q → q.value x = v

theorem Form.value_add (p q : Form) : (p.add q).value x = p.value x + q.value x := by
  have swap (a b c : K) : a + (b + c) = b + (a + c) := AddCommMonoid.add_left_comm a b c
  induction p generalizing q with
  | nil => exact (AddCommMonoid.zero_add _).symm
  | cons i a p inP =>
    induction q with
    | nil => exact (Semiring.add_zero _).symm
    | cons j b q inQ =>
      let P (r : Form) := r.value x = (cons i a p).value x + (cons j b q).value x
      refine choose (P := P) (fun _ => choose (P := P) (fun _ => ?_) fun _ => ?_) fun same => ?_
      · exact (congrArg _ (inP _)).trans (Semiring.add_assoc ..).symm
      · exact (congrArg _ inQ).trans (swap ..)
      · cases Nat.eq_of_beq_eq_true same
        show ((a + b : Int) : K) * _ + (p.add q).value x = _ + p.value x + (_ + q.value x)
        rw [inP, Ring.intCast_add, Semiring.right_distrib, Semiring.add_assoc, Semiring.add_assoc,
          swap (p.value x)]

theorem Form.on_constant {α : Type} {P : α → Prop} {failed : α} {next : Int → α} (p : Form)
    (hFailed : P failed) (hNext : ∀ k : Int, p.value x = k → P (next k)) :
    P (p.constant failed next) := by
  induction p with
  | nil => exact hNext 0 Ring.intCast_zero.symm
  | cons i a p inP =>
    refine choose (fun _ => choose (fun _ => hFailed) fun zero => inP fun k h => hNext k ?_) ?_
    · show (a : K) * _ + p.value x = k
      rw [(Int.beq'_eq a 0).mp zero, Ring.intCast_zero, Semiring.zero_mul, AddCommMonoid.zero_add, h]
    · intro same
      cases Nat.eq_of_beq_eq_true same
      cases p with
      | nil => exact hNext a ((Semiring.add_zero _).trans (Semiring.mul_one _))
      | cons => exact hFailed

theorem Is.plus {p q : Option Form} {u v : K} : Is x p u → Is x q v → Is x (plus p q) (u + v) := by
  intro hp hq r h
  cases p <;> cases q <;> cases h
  rw [Form.value_add, hp _ rfl, hq _ rfl]

theorem Is.onConstant {p : Option Form} {next : Int → Option Form} {u v : K} (hp : Is x p u)
    (h : ∀ k : Int, u = k → Is x (next k) v) : Is x (onConstant p next) v :=
  match p with
  | none => nofun
  | some p => p.on_constant (P := (Is x · v)) nofun fun k e => h k ((hp p rfl).symm.trans e)

theorem Is.constant (k : Int) : Is x (some (.cons 0 k .nil)) k
  | _, rfl => (Semiring.add_zero _).trans (Semiring.mul_one _)

theorem Is.congr {p : Option Form} {u v : K} (h : Is x p u) (e : v = u) : Is x p v := e ▸ h

variable [Div K]

def Divides (K : Type u) [CommRing K] [Div K] : Prop := ∀ (a : K) (q : Int), q ≠ 0 → q * (a / q) = a

theorem Term.times_is {divides : Bool} (law : divides = true → Divides K) (t : Term) (w : Int) :
    Is x (t.times divides w) (w * t.value x) := by
  have negated (w : Int) (a : K) : (w : K) * -a = ((-w : Int) : K) * a := by
    rw [Ring.intCast_neg, Ring.neg_mul, Ring.mul_neg]
  induction t generalizing w with
  | num n => exact (Is.constant _).congr (Ring.intCast_ofNat (α := K) n ▸ Ring.intCast_mul w _).symm
  | cast z => exact (Is.constant _).congr (Ring.intCast_mul w z).symm
  | var j => exact fun | _, rfl => Semiring.add_zero _
  | neg a ha => exact (ha _).congr (negated ..)
  | add a b ha hb => exact ((ha w).plus (hb w)).congr (Semiring.left_distrib ..)
  | sub a b ha hb =>
    refine ((ha w).plus (hb (-w))).congr ?_
    rw [← negated, ← Semiring.left_distrib, ← Ring.sub_eq_add_neg]
  | mul c a hc ha => exact (hc w).onConstant fun k e => (ha k).congr (e ▸ Semiring.mul_assoc ..).symm
  | mulRight a c ha hc =>
    refine (hc w).onConstant fun k e => (ha k).congr ?_
    rw [← e, Semiring.mul_assoc, CommSemiring.mul_comm (c.value x)]
  | div a c ha hc =>
    refine (hc 1).onConstant fun q e => choose (P := (Is x · _)) (fun _ => nofun) fun h => (ha _).congr ?_
    simp only [Bool.and_eq_true, Bool.not_eq_true', Int.beq'_eq, Int.beq'_ne] at h
    rw [Ring.intCast_one, Semiring.one_mul] at e
    rw [← law h.1.1 (a.value x) q h.1.2, ← Semiring.mul_assoc, ← Ring.intCast_mul, ← e]
    exact congrArg (fun k : Int => (k : K) * _) h.2.symm

theorem Term.whole {n : Nat} (h : ∀ j < n, ∃ z : Int, x j = z) (t : Term) :
    t.isWhole n = true → ∃ z : Int, t.value x = z := by
  have both {p q : Bool} {u v : K} {f : K → K → K} (g : Int → Int → Int)
      (law : ∀ y z : Int, (g y z : K) = f y z) (hu : p = true → ∃ z : Int, u = z)
      (hv : q = true → ∃ z : Int, v = z) (h : (p && q) = true) : ∃ z : Int, f u v = z :=
    have ⟨hp, hq⟩ := Bool.and_eq_true_iff.mp h
    (hu hp).elim fun y ey => (hv hq).elim fun z ez => ⟨g y z, ey ▸ ez ▸ (law y z).symm⟩
  induction t with
  | num k => exact fun _ => ⟨k, (Ring.intCast_ofNat k).symm⟩
  | cast z => exact fun _ => ⟨z, rfl⟩
  | var j => exact fun e => h j (Nat.le_of_ble_eq_true e)
  | neg a ha => exact fun e => (ha e).elim fun z ez => ⟨-z, Ring.intCast_neg (α := K) z ▸ congrArg _ ez⟩
  | add _ _ ha hb => exact both _ Ring.intCast_add ha hb
  | sub _ _ ha hb => exact both _ Ring.intCast_sub ha hb
  | mul _ _ ha hb | mulRight _ _ ha hb => exact both _ Ring.intCast_mul ha hb
  | div => exact nofun

variable [LE K] [LT K] {p : Nat → Prop} {known : List Formula}

theorem Formula.part_holds (f : Formula) (path : Nat) (h : f.holds x p) : (f.part path).holds x p := by
  induction f generalizing path with
  | and f g hf hg => exact choose (fun _ => hg _ h.2) fun _ => hf _ h.1
  | _ => exact h

theorem find_holds (h : ∀ f ∈ known, f.holds x p) (slot path : Nat) :
    (find known slot path).holds x p := by
  induction known generalizing slot with
  | nil => trivial
  | cons f rest inRest =>
    have ⟨hf, hRest⟩ := List.forall_mem_cons.mp h
    exact choose (P := fun r : Nat → Formula => (r path).holds x p) (fun _ => inRest hRest _)
      fun _ => f.part_holds _ hf

variable [Std.LawfulOrderLT K] [Std.IsLinearOrder K]

theorem Formula.normal_holds (f : Formula) :
    (¬f.holds x p → (f.normal false).holds x p) ∧ (f.holds x p → (f.normal true).holds x p) := by
  induction f with
  | le => exact ⟨Std.not_le.mp, id⟩
  | lt => exact ⟨Std.not_lt.mp, id⟩
  | eq => exact ⟨fun h => (Std.lt_trichotomy ..).imp_right (·.resolve_left h), id⟩
  | atom => exact ⟨id, id⟩
  | const b => exact match b with | false => ⟨fun _ => trivial, nofun⟩ | true => ⟨(· trivial |>.elim), id⟩
  | not _ f => exact ⟨f.2 ∘ Classical.not_not.mp, f.1⟩
  | and _ _ f g => exact ⟨.imp f.1 g.1 ∘ Classical.not_and_iff_not_or_not.mp, .imp f.2 g.2⟩
  | or _ _ f g => exact ⟨.imp f.1 g.1 ∘ not_or.mp, .imp f.2 g.2⟩
  | imp F _ f g =>
    exact ⟨.imp f.2 g.1 ∘ Classical.not_imp.mp,
      fun h => (Classical.em (F.holds x p)).symm.imp f.1 (g.2 ∘ h)⟩
  | iff F _ f g =>
    constructor <;> refine fun h => (Classical.em (F.holds x p)).imp (fun y => ⟨f.2 y, ?_⟩) fun n => ⟨f.1 n, ?_⟩
    · exact g.1 (h ∘ iff_of_true y)
    · exact g.2 (Classical.not_not.mp (h ∘ iff_of_false n))
    · exact g.2 (h.1 y)
    · exact g.1 (n ∘ h.2)
  | ite F _ _ f g k =>
    constructor <;> refine fun h => (Classical.em (F.holds x p)).imp (fun y => ⟨f.2 y, ?_⟩) fun n => ⟨f.1 n, ?_⟩
    · exact g.1 fun e => h ⟨fun _ => e, (· y |>.elim)⟩
    · exact k.1 fun e => h ⟨(n · |>.elim), fun _ => e⟩
    · exact g.2 (h.1 y)
    · exact k.2 (h.2 n)

variable [OrderedRing K]

/-- The form, if there is one, is at least 0; and more if it is strict. -/
def Signed (x : Nat → K) (form : Option Form) (isStrict : Bool) : Prop :=
  ∀ q, form = some q → 0 ≤ q.value x ∧ (isStrict = true → 0 < q.value x)

theorem Formula.slack_signed {divides : Bool} (law : divides = true → Divides K) (f : Formula) (w : Int)
    (h : f.holds x p) : Signed x (f.slack divides w) f.isStrict := by
  have positive (e : decide (0 < w) = true) : (0 : K) < w :=
    OrderedRing.pos_intCast_of_pos w (of_decide_eq_true e)
  cases f with
  | le a b =>
    refine choose (P := (Signed x · false)) (fun _ => nofun) fun e q hq => ⟨?_, nofun⟩
    rw [Term.times_is law _ _ q hq]
    exact OrderedRing.mul_nonneg (Std.le_of_lt (positive e)) (OrderedAdd.sub_nonneg_iff.mpr h)
  | lt a b =>
    refine choose (P := (Signed x · true)) (fun _ => nofun) fun e q hq => ?_
    have := OrderedRing.mul_pos (positive e) (OrderedAdd.sub_pos_iff.mpr h)
    rw [Term.times_is law _ _ q hq]
    exact ⟨Std.le_of_lt this, fun _ => this⟩
  | eq a b =>
    refine fun q hq => ⟨?_, nofun⟩
    rw [(a.sub b).times_is law w q hq, show (a.sub b).value x = 0 from AddCommGroup.sub_eq_zero_iff.mpr h,
      Semiring.mul_zero]
    exact Std.le_refl 0
  | _ => exact nofun

theorem Sum.signed {divides : Bool} (law : divides = true → Divides K) (h : ∀ f ∈ known, f.holds x p)
    (s : Sum) : Signed x (s.total divides known) (s.isStrict known) := by
  induction s with
  | row slot path w => exact Formula.slack_signed law _ w (find_holds h slot path)
  | both s t hs ht =>
    show Signed x (plus (s.total divides known) (t.total divides known)) (s.isStrict known || t.isStrict known)
    generalize s.total divides known = u, t.total divides known = v at hs ht
    intro q e
    cases u <;> cases v <;> cases e
    have ⟨⟨u0, u1⟩, v0, v1⟩ := And.intro (hs _ rfl) (ht _ rfl)
    rw [Form.value_add, Bool.or_eq_true, ← Semiring.add_zero (0 : K)]
    exact ⟨OrderedAdd.add_le_add u0 v0, fun
      | .inl e => Std.lt_of_lt_of_le (OrderedAdd.add_lt_left (u1 e) _) (OrderedAdd.add_le_right _ v0)
      | .inr e => Std.lt_of_le_of_lt (OrderedAdd.add_le_left u0 _) (OrderedAdd.add_lt_right _ (v1 e))⟩

theorem Proof.sound {s : Setting} (law : s.divides = true → Divides K)
    (whole : ∀ j < s.integers, ∃ z : Int, x j = z) (proof : Proof) (h : ∀ f ∈ known, f.holds x p) :
    proof.refutes s known ≠ true := by
  have learn {f : Formula} {known : List Formula} (h : ∀ f ∈ known, f.holds x p) (hf : f.holds x p) :
      ∀ g ∈ f :: known, g.holds x p := List.forall_mem_cons.mpr ⟨hf, h⟩
  induction proof generalizing known with
  | sum sum =>
    have signed := sum.signed law h
    dsimp only [refutes]
    generalize sum.total s.divides known = total at signed
    cases total with
    | none => exact nofun
    | some q =>
      refine q.on_constant (x := x) (P := (· ≠ true)) nofun fun k e => ?_
      have ⟨weak, strict⟩ := e ▸ signed q rfl
      rw [← Ring.intCast_zero] at weak strict
      refine fun e => (Bool.or_eq_true_iff.mp e).elim (fun e => ?_) fun e => ?_
      · exact Int.not_lt.mpr (OrderedRing.le_of_intCast_le_intCast _ _ weak) (of_decide_eq_true e)
      · have ⟨zero, e⟩ := Bool.and_eq_true_iff.mp e
        exact Std.lt_irrefl ((Int.beq'_eq ..).mp zero ▸ strict e)
  | clash a b =>
    have ⟨ha, hb⟩ := And.intro (find_holds h a.slot a.path) (find_holds h b.slot b.path)
    show (find known a.slot a.path).clashes (find known b.slot b.path) ≠ true
    generalize find known a.slot a.path = f, find known b.slot b.path = g at ha hb
    cases f with
    | atom k => cases g with
      | not g => cases g with
        | atom l => exact fun e => hb (Nat.eq_of_beq_eq_true e ▸ ha)
        | _ => exact Bool.false_ne_true
      | _ => exact Bool.false_ne_true
    | _ => exact Bool.false_ne_true
  | split a _ _ left right =>
    have ha := find_holds h a.slot a.path
    show (find known a.slot a.path).inBothCases _ _ known ≠ true
    generalize find known a.slot a.path = f at ha
    cases f with
    | or f g =>
      intro e
      have ⟨l, r⟩ := Bool.and_eq_true_iff.mp e
      exact ha.elim (fun hf => left (learn h hf) l) fun hg => right (learn h hg) r
    | _ => exact Bool.false_ne_true
  | cut f _ _ fails holds =>
    intro e
    have ⟨l, r⟩ := Bool.and_eq_true_iff.mp e
    exact fails (learn h (f.normal_holds.1 fun hf => holds (learn h (f.normal_holds.2 hf)) r)) l
  | whole a b _ _ fails holds =>
    intro e
    have ⟨e, r⟩ := Bool.and_eq_true_iff.mp e
    have ⟨e, l⟩ := Bool.and_eq_true_iff.mp e
    have ⟨z, ez⟩ := (a.sub b).whole whole e
    replace ez : a.value x - b.value x = z := ez
    rcases Int.lt_or_le 0 z with above | below
    · refine fails (learn h ?_) l
      have := OrderedRing.nonneg_intCast_of_nonneg (R := K) (z - 1) (Int.sub_nonneg_of_le above)
      rwa [Ring.intCast_sub, Ring.intCast_one, ← ez] at this
    · refine holds (learn h ?_) r
      have := OrderedRing.nonneg_intCast_of_nonneg (R := K) (-z) (Int.neg_nonneg_of_nonpos below)
      rw [Ring.intCast_neg, ← ez, AddCommGroup.neg_sub] at this
      exact OrderedAdd.sub_nonneg_iff.mp this

/-- What passes the check is true, whatever values the variables have. -/
theorem sound (s : Setting) (law : s.divides = true → Divides K) (given : List Formula) (goal : Formula)
    (proof : Proof) (passes : check s given goal proof = true) (v : Values K) :
    Lemma (v.get s.integers) v.atoms.get given goal := by
  generalize v.atoms.get = p
  have whole (j : Nat) (h : j < s.integers) : ∃ z : Int, v.get s.integers j = z :=
    choose (P := fun a : K => ∃ z : Int, a = z)
      (fun e => nomatch e.symm.trans (Nat.ble_eq_true_of_le h)) fun _ => ⟨_, rfl⟩
  generalize v.get s.integers = x at whole
  have follows (h : ∀ f ∈ given, f.holds x p) : goal.holds x p := Classical.byContradiction fun denied =>
    proof.sound law whole (List.forall_mem_cons.mpr ⟨goal.normal_holds.1 denied,
      List.forall_mem_map.mpr fun f hf => f.normal_holds.2 (h f hf)⟩) passes
  clear passes
  induction given with
  | nil => exact follows nofun
  | cons f rest inRest => exact fun hf => inRest fun h => follows (List.forall_mem_cons.mpr ⟨hf, h⟩)

end Forms

theorem field_divides (K : Type u) [Field K] [LE K] [LT K] [Std.LawfulOrderLT K] [Std.IsLinearOrder K]
    [OrderedRing K] : Divides K := fun a q nonzero => by
  have : (q : K) ≠ 0 := fun h => nonzero (Int.emod_zero q ▸ (IsCharP.intCast_eq_zero_iff 0 q).mp h)
  rw [Field.div_eq_mul_inv, CommSemiring.mul_left_comm, Field.mul_inv_cancel this, Semiring.mul_one]

theorem in_field {K : Type u} [Field K] [LE K] [LT K] [Std.LawfulOrderLT K] [Std.IsLinearOrder K]
    [OrderedRing K] {n : Nat} {given : List Formula} {goal : Formula} {proof : Proof}
    (passes : check ⟨n, true⟩ given goal proof = true) (v : Values K) :
    Lemma (v.get n) v.atoms.get given goal :=
  sound ⟨n, true⟩ (fun _ => field_divides K) given goal proof passes v

end ExactLP
