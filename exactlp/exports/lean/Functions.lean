/-! ### What a proof knows of max, min, abs and if -/
section
variable {K : Type u} [Field K] [LE K] [LT K] [Std.LawfulOrderLT K] [Std.IsLinearOrder K] [OrderedRing K]
set_option linter.unusedSectionVars false

theorem gap {a b : K} (h : a = b) : a - b = 0 := AddCommGroup.sub_eq_zero_iff.mpr h

theorem ite_cases (p : Prop) [Decidable p] (a b : K) :
    (p ∧ ite p a b - a = 0) ∨ (¬p ∧ ite p a b - b = 0) :=
  (Decidable.em p).imp (fun h => ⟨h, gap (if_pos h)⟩) fun h => ⟨h, gap (if_neg h)⟩

theorem max_cases (a b : K) :
    max a b - a ≥ 0 ∧ max a b - b ≥ 0 ∧ (max a b - a = 0 ∨ max a b - b = 0) := by
  simp only [GE.ge, OrderedAdd.sub_nonneg_iff, AddCommGroup.sub_eq_zero_iff]
  by_cases h : a ≤ b
  · rw [show max a b = b from if_pos h]; exact ⟨h, Std.le_refl b, .inr rfl⟩
  · rw [show max a b = a from if_neg h]; exact ⟨Std.le_refl a, Std.le_of_not_ge h, .inl rfl⟩

theorem min_cases (a b : K) :
    min a b - a ≤ 0 ∧ min a b - b ≤ 0 ∧ (min a b - a = 0 ∨ min a b - b = 0) := by
  simp only [← OrderedAdd.neg_nonneg_iff, AddCommGroup.neg_sub, OrderedAdd.sub_nonneg_iff,
    AddCommGroup.sub_eq_zero_iff]
  by_cases h : a ≤ b
  · rw [show min a b = a from if_pos h]; exact ⟨Std.le_refl a, h, .inl rfl⟩
  · rw [show min a b = b from if_neg h]; exact ⟨Std.le_of_not_ge h, Std.le_refl b, .inr rfl⟩

theorem abs_cases (a : K) : abs a - a ≥ 0 ∧ abs a + a ≥ 0 ∧ (abs a - a = 0 ∨ abs a + a = 0) := by
  have := max_cases a (-a)
  rwa [Ring.sub_eq_add_neg _ (-a), AddCommGroup.neg_neg] at this

theorem same (p : Prop) : (p → p) ∧ (¬p → ¬p) := ⟨id, id⟩

end
