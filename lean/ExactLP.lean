import ExactLP.Tactic
