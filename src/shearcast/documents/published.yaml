# Figures printed in the papers, model-transcribed. They are shown beside ours and used for nothing else.
ross2024:
  xgboost: # Fig. 6
    paper_train: {r2: 0.90, mae: 32.9}
    paper_test: {r2: 0.89, mae: 29.4}
  tests: # Table 2
    ecpci: {n: 72, mean: 1.68, sd: 0.67, cov: 0.40, rmse: 569, above_2: 17, below_075: 4}
    fhwa: {n: 72, mean: 1.43, sd: 0.67, cov: 0.47, rmse: 521, above_2: 6, below_075: 4}
  simulated: # Table 3
    ecpci: {n: 200, mean: 1.97, sd: 1.18, cov: 0.60, rmse: 395, above_2: 69, below_075: 7}
    fhwa: {n: 200, mean: 1.56, sd: 1.06, cov: 0.68, rmse: 398, above_2: 42, below_075: 33}

slender_rc:
  learners: # test MAPE from Table 1; COV and rank on all beams from Table 2
    linear: {mape: 25.5, cov: 16.99, rank: 19}
    linear_interactions: {mape: 14.9, cov: 0.18, rank: 7}
    linear_robust: {mape: 19.4, cov: 2.72, rank: 16}
    linear_stepwise: {mape: 15.2, cov: 0.19, rank: 9}
    tree_fine: {mape: 7.3, cov: 0.11, rank: 3}
    tree_medium: {mape: 14.0, cov: 0.17, rank: 10}
    tree_coarse: {mape: 20.3, cov: 0.27, rank: 14}
    svm_linear: {mape: 19.9, cov: 3.53, rank: 18}
    svm_quadratic: {mape: 12.7, cov: 0.18, rank: 11}
    svm_cubic: {mape: 9.8, cov: 0.15, rank: 6}
    svm_fine_gaussian: {mape: 10.5, cov: 0.56, rank: 17}
    svm_medium_gaussian: {mape: 12.8, cov: 0.39, rank: 13}
    svm_coarse_gaussian: {mape: 17.6, cov: 0.23, rank: 15}
    boosted_trees: {mape: 14.6, cov: 0.18, rank: 12}
    bagged_trees: {mape: 9.6, cov: 0.14, rank: 8}
    gpr_squared_exponential: {mape: 8.8, cov: 0.13, rank: 5}
    gpr_matern52: {mape: 7.4, cov: 0.11, rank: 2}
    gpr_exponential: {mape: 3.3, cov: 0.05, rank: 1}
    gpr_rational_quadratic: {mape: 7.5, cov: 0.11, rank: 4}
  codes: # Table 4
    aci318: {mean: 1.46, cov: 0.341, r2_correlation: 0.90, mape: 29.79, unsafe_share: 0.133}
    aashto_simplified: {mean: 1.47, cov: 0.355, r2_correlation: 0.90, mape: 35.16, unsafe_share: 0.165}
    aashto_general: {mean: 1.39, cov: 0.208, r2_correlation: 0.90, mape: 26.44, unsafe_share: 0.068}
    aashto_tables: {mean: 1.20, cov: 0.201, r2_correlation: 0.90, mape: 18.56, unsafe_share: 0.180}
  pearson: {bw_mm: 0.752, d_mm: 0.634, As_mm2: 0.858, fc_MPa: 0.122, rho_w_pct: -0.093, a_d: -0.146, ag_mm: 0.005, fy_MPa: 0.031}

diab2024:
  r2_uncentred: {ft_cr_MPa: 0.81, ft_MPa: 0.91, eps_t: 0.92}

bermudez2024: # Table 5, all 118 beams
  bermudez_hung: {mean: 1.00, cov: 0.21}
  kwak: {mean: 1.27, cov: 0.36}
  arslan: {mean: 1.16, cov: 0.29}
  sarveghadi: {mean: 1.06, cov: 0.23}
  wang: {mean: 1.01, cov: 0.42}
  yang: {mean: 1.06, cov: 0.50}
  ann_set4: {mean: 1.02, cov: 0.15}
  svm_set4: {mean: 1.04, cov: 0.30}
  rf_set4: {mean: 0.93, cov: 0.30}

reliability:
  model_factors: # Table 6
    afgc: {n: 350, mean: 1.10, cov: 0.27}
    jsce: {n: 343, mean: 1.28, cov: 0.47}
    aci544: {n: 339, mean: 1.32, cov: 0.53}
  shortfall: {afgc: -0.22, jsce: -0.09, aci544: 0.03} # reliability index over its target, less 1

diab2025:
  beams: {n: 33, mean: 1.04, cov: 0.13, min: 0.83, max: 1.56} # Table A1

references:
  - short: Ross et al. (2024)
    full: Ross, Tarawneh, Naser, Ferche, Diab and Craig, PCI Journal 69(6), 2024, doi 10.15554/pcij69.6-01.
  - short: Bermudez and Hung (2024)
    full: Bermudez and Hung, ACI Structural Journal 121(4), 2024, doi 10.14359/51740716.
  - short: Diab and Ferche (2024)
    full: Diab and Ferche, ACI Structural Journal 121(2), 2024, doi 10.14359/51740245.
  - short: Diab and Ferche (2025)
    full: Diab and Ferche, Structural Concrete, 2025, doi 10.1002/suco.70191.
  - short: The slender-beam paper (2024)
    full: Machine learning for slender RC beams without stirrups, ACI Structural Journal 121(2), 2024. Our copy does not name its authors.
  - short: Simwanda et al. (2022)
    full: Simwanda, De Koker, Viljoen and Babafemi, preprint, 2022, doi 10.21203/rs.3.rs-1643355/v1.
