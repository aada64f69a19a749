"""Limits on input, all far above real use. They are listed in docs/reference/files.md."""

MAX_FILE_BYTES = 256 << 20
MAX_LINE = 32 << 20  # of a text table
MAX_TARGETS = 1_500_000
MAX_RESOURCES = 10**9
MAX_DIGITS = 100_000
MAX_EXPONENT = 9_999
MAX_COST_DEGREE = 64
MAX_GRID_POINTS = 100_000  # of a sweep
MAX_NESTING = 32
MAX_CELLS = 16_000_000
MAX_PROVED_TARGETS = 10_000
MAX_PROVED_DIGITS = 200
MAX_JOINT_SCHEDULES = 500_000  # of one team whose schedules overlap
MAX_ALL_JOINT_SCHEDULES = 4_000_000  # of all such teams
MAX_UNIONS_FORMED = 20_000_000  # to list them all
MAX_POLICY_DIGITS = 1_000
MAX_LOTTERY_AUDITS = 3_000_000  # in all the entries of a policy's lottery
MAX_ROUNDS = 10_000_000
MAX_SWEPT_TARGETS = 200  # this and the next two are limits of an exact sweep in a parameter
MAX_SWEPT_RESPONSES = 100_000
MAX_THRESHOLD_DEGREE = 4_000  # of a resultant, before it is factored
MAX_GENERAL_TARGETS = 5_000  # this and the next four are limits of the general method
MAX_GENERAL_OPTIONS = 20_000  # pairs of an attacker and a target that is open to him
MAX_SEARCH_WORK = 60_000_000  # of one search, as engine/general/search.py counts it
MAX_LISTED_OPTIMA = 100_000
MAX_FORMULA_BITS = 200_000_000  # in the formulas of one response along x
