"""Well-known formats that we do not read, each with the way to one that we do."""

from __future__ import annotations

import re

from exactlp.errors import InputError

_PANDAS = "convert it with pandas.read_{}(FILE).to_csv(NEW)"
_BY_FIRST_BYTES = {
    b"MATLAB 7.3": "a binary MATLAB file; save the matrix with writematrix",
    b"Octave-1-": "a binary Octave file; save it with `save -text`",
    b"\xd0\xcf\x11\xe0": "an old (.xls) or encrypted Excel file; save it as .xlsx or CSV",
    b"\x28\xb5\x2f\xfd": "a zstd archive; unpack it first",
    b"7z\xbc\xaf": "a 7-Zip archive; unpack it first",
    b"Rar!\x1a": "a RAR archive; unpack it first",
    b"%PDF-": "a PDF document; copy the table or the constraints into a text file",
    b"PAR1": f"a Parquet file; {_PANDAS.format('parquet')}",
    b"ARROW1": f"an Arrow or Feather file; {_PANDAS.format('feather')}",
    b"FEA1": f"a Feather file; {_PANDAS.format('feather')}",
    b"<stata_dta>": f"a Stata file; {_PANDAS.format('stata')}",
    b"$FL2": f"an SPSS file; {_PANDAS.format('spss')}",
    b"\x89HDF": "an HDF5 file; read the array with h5py, and save it with numpy.save",
    b"SQLite format 3": "an SQLite database; export the table with `sqlite3 -csv -header`",
    b"X\n\0\0\0": "an R data file (.rds); save the matrix with write.csv(readRDS(FILE), NEW)",
    b"RDX2\n": "an R workspace (.RData); load it, and save the matrix with write.csv",
    b"RDX3\n": "an R workspace (.RData); load it, and save the matrix with write.csv",
    **dict.fromkeys(
        (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"),
        "a Python pickle, which could run code and is never loaded; save with numpy.save",
    ),
}
_OPEN_DOCUMENT = b"mimetypeapplication/vnd.oasis.opendocument"
_FIRST_MEMBER_BYTES = 100  # of a zip archive, within which an OpenDocument file names its type
_LP_SOLVE = (
    "lp_solve's LP format, in which variables are nonnegative; convert it with "
    "`lp_solve -parse FILE -wfmps NEW`, or pass --format ineq if the variables are free"
)
# The first match counts, in the first lines of a text.
_BY_TEXT = {
    r'\A\{\s*"format":\s*"exactlp-cert': "a certificate; check it with `exactlp verify`",
    r"\A<\?xml|\A(?i:<!DOCTYPE|<html|<table)": "XML or HTML; save it as CSV, LP or MPS",
    r'\A(?:\[\s*)?\{\s*"[^"\n]*"\s*:': "JSON with keys; save the matrix as CSV or as nested lists",
    r"\A\(benchmark\s": "SMT-LIB 1; convert it to version 2",
    r"\A[gb]3 [0-9]+ [0-9]+ [0-9]+": "an AMPL .nl file; write the model as MPS or LP",
    r"^p (?:lp|mip) (?:min|max) [0-9]": "GLPK's own format; use `glpsol --glp FILE --wlp NEW`",
    r"^p (?:min|max|asn) [0-9]+ [0-9]+$": "a DIMACS network; convert it with glpsol's --wlp",
    r"^p w?cnf [0-9]+ [0-9]+": "a DIMACS CNF formula, which needs a SAT solver",
    r"\A\* #variable= ?[0-9]": "a pseudo-Boolean (OPB) problem; write it as LP",
    r"^(?:INEQUALITIES|CONV|CONE)_SECTION": "PORTA's format; write it as an .ine or .ineq file",
    r"^amb_space\s+\w+$": "Normaliz input; write it as an .ine or .ineq file",
    r"^subto\s+\w+\s*:": "a ZIMPL model; convert it with `zimpl -t lp FILE`",
    r"(?i)^\s*solve\s+\w+\s.*\busing\s|^\s*\w+(?:\(.*\))?\s*\.\.\s.*=[elg]=": (
        "a GAMS model; write it as MPS with the CONVERT solver"
    ),
    r"^\s*(?:var\s+\w+[^;:\n]*|param\s+\w+[^;\n]*);": (
        "a MathProg or AMPL model; convert it with `glpsol --math FILE --check --wlp NEW`"
    ),
    r"(?i)^\s*(?:max|min)(?:imi[sz]e)?\s*:[^;<>=]*;|\A/\*(?s:.*);\s*$": _LP_SOLVE,
    r"\A(?:Notebook\[|\(\* Content-type: application/)|SparseArray\[": (
        'a Mathematica notebook or SparseArray; use Export["NEW.mtx", matrix]'
    ),
}
_HEAD_CHARACTERS = 8000  # of a text, in which those signs are looked for


def refuse_foreign_bytes(data: bytes) -> None:
    for signature, kind in _BY_FIRST_BYTES.items():
        is_word = signature.isalnum()  # with which a table could start too
        if data.startswith(signature) and (not is_word or b"\0" in data):
            raise InputError(f"this is {kind}")
    if _OPEN_DOCUMENT in data[:_FIRST_MEMBER_BYTES]:
        raise InputError("this is an OpenDocument file; save it as .xlsx or CSV")
    if data[257:262] == b"ustar" and b"\0" in data[:257]:
        raise InputError("this is a tar archive; unpack it first")


def foreign_text(text: str) -> str | None:
    head = text[:_HEAD_CHARACTERS].lstrip()
    return next((kind for sign, kind in _BY_TEXT.items() if re.search(sign, head, re.M)), None)
