"""Lifespan gain: Finegold et al., Open Heart 2016;3:e000343, Appendix 1.

`inputs` gives two `lives`, untreated and treated. `outlook` holds them with the `exact` gain, and `fast` or `daily`
simulates a `cohort`. `numbers` feeds the figures. `wording` and `record` speak to a clinician, and `story` to a
patient.

The modules named `first_release_*` are no part of the published model. The Consultation has taken over their job, and
they are kept so that the first release's flags, studies and scripts go on working:

    first_release_inputs          measurements in place of a typed risk, and named treatments in place of a typed
                                  reduction. The window shows these inputs only for a study that holds them.
    first_release_wording         the sentences and caveats that only those inputs bring.
    first_release_patient_words   the words for two icon arrays side by side. Only scripts call it.

They cannot share a subpackage: the model imports the first two and the third imports the model, which would be a
circle.
"""
