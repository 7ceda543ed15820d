from hypothesis import strategies as st

from fuzzy import TFN

fractions = st.floats(0, 1, allow_subnormal=False)
unit_tfns = st.lists(fractions, min_size=3, max_size=3).map(lambda values: TFN(*sorted(values)))
