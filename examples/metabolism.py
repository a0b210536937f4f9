"""Blocked reactions and mass consistency of a cobra model, exactly. Needs the cobra package."""

from importlib.resources import files

import cobra

import exactlp

cobra.Configuration().solver = "glpk"  # any will do: exactlp only reads the model
model = cobra.io.read_sbml_model(str(files("cobra.data") / "textbook.xml.gz"))  # E. coli's core
pinned = exactlp.Solver(model).pinned().pinned
print("blocked:", ", ".join(reaction for reaction, flux in pinned.items() if flux == 0))
print("without a mass:", ", ".join(exactlp.mass_consistency(model).massless) or "none")
