"""The svaras' letters in each script, for reading notation and for showing it."""

from synthesis.theory.svara import LETTERS

# Sa to Ni, in the order of LETTERS.
SVARA_LETTERS = {
    "roman": tuple(LETTERS),
    "tamil": ("ஸ", "ரி", "க", "ம", "ப", "த", "நி"),
    "telugu": ("స", "రి", "గ", "మ", "ప", "ద", "ని"),
    "kannada": ("ಸ", "ರಿ", "ಗ", "ಮ", "ಪ", "ದ", "ನಿ"),
    "malayalam": ("സ", "രി", "ഗ", "മ", "പ", "ധ", "നി"),
    "devanagari": ("स", "रि", "ग", "म", "प", "ध", "नि"),
}
# Read, but never shown.
OTHER_LETTERS = {"ச": "S", "ధ": "D", "ಧ": "D", "ദ": "D", "द": "D", "रे": "R"}
