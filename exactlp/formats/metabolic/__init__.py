"""Metabolic models: SBML, and the files of cobra and the COBRA Toolbox."""
