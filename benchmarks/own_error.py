"""The likeliest sizes of Martin-Hou's own errors, on fluids without chlorine."""

import numpy as np
from scipy.optimize import minimize

from benchmarks.recommended import build
from benchmarks.reference_fluids import CHLORINE_FREE, vapour_states
from chlorotherm.fit.martin_hou.uncertainty import OWN_ERROR
from chlorotherm.model.intervals import one_phase_responses


def main():
    errors = []
    responses = []
    count = len(OWN_ERROR)
    for seed, fluid in enumerate(CHLORINE_FREE):
        model = build(fluid, seed, name="martin_hou")
        T, P, *reference = vapour_states(fluid)
        ours = model.state(T=T, P=P, errors="flag")
        for name, true in zip("VH", reference, strict=True):
            shifts = np.array(list(one_phase_responses(model, name, "TP", T, P, ours.V)))
            errors.append(getattr(ours, name) - true)
            responses.append(np.vstack([np.linalg.norm(shifts[:-count], axis=0), shifts[-count:]]))
    errors = np.concatenate(errors)
    responses = np.hstack(responses)

    def cost(log_factors):
        variance = np.exp(2 * np.append(0, log_factors)) @ responses**2
        return np.nanmean(np.log(variance) + errors**2 / variance)

    best = minimize(cost, np.zeros(count), bounds=[(-5, 3)] * count)
    print("OWN_ERROR =", tuple(float(f"{size:.2g}") for size in OWN_ERROR * np.exp(best.x)))


if __name__ == "__main__":
    main()
