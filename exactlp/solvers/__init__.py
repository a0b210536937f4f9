"""From a system or a cone to a proof. `routes.py` chooses how."""
