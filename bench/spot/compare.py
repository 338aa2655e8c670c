"""Reads lines of {"formula", "hoa"}. For each, prints whether the automaton accepts exactly the formula's violations."""

import json
import sys

import spot

for line in sys.stdin:
    case = json.loads(line)
    negation = spot.formula.Not(spot.formula(case["formula"]))
    ours = spot.automaton(case["hoa"])
    states = spot.translate(negation).num_states()
    print(json.dumps({"agrees": spot.are_equivalent(ours, negation), "states": states}), flush=True)
