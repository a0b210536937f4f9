"""Problems as plain values that are easy to write out in a test."""


def dense(matrix):
    values = [value for column in matrix.columns for value in column.values()]
    assert all(value and (type(value) is int) == (value.denominator == 1) for value in values)
    return [[column.get(i, 0) for column in matrix.columns] for i in range(matrix.rows)]


def by_name(terms, system):
    return {system.variables[j].name: value for j, value in terms.items()}


def constraints(system):
    return {row.name: (by_name(row.terms, system), row.sides) for row in system.constraints}


def bounds(system):
    return {variable.name: variable.sides for variable in system.variables}


def objective(system):
    sense, terms, constant, _ = system.objective
    return sense, by_name(terms, system), constant
