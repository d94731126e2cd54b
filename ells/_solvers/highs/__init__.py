"""The mixed-integer model for HiGHS, which needs none of the paper's assumptions."""
