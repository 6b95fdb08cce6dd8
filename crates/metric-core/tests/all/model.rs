//! The general model: its costs, its solutions, the verifier and new points.

use metric_core::Objective::{Diameters, Radii};
use metric_core::{
    Cluster, Error, Matrix, Metric, Model, Objective, PointMetric, Points, Rules, SiteDistances,
    Sites, Solution, VerifyError, WithSites, assign, assign_point, verify,
};
use testkit::inputs;

const INF: f64 = f64::INFINITY;

fn line() -> Points<'static> {
    inputs::euclidean(vec![0.0, 1.0, 3.0, 9.0], 1)
}

/// The first three points of [`line`], around the second.
fn ball() -> Cluster {
    Cluster::with_center(vec![0, 1, 2], 1, 2.0)
}

/// Verifies one cluster, with all other points as outliers.
fn check(
    metric: &dyn Metric,
    objective: Objective,
    model: Model,
    cluster: Cluster,
) -> Result<f64, VerifyError> {
    let outliers = (0..metric.len()).filter(|point| !cluster.members().contains(point)).collect();
    let solution = Solution::from_parts(objective, model, vec![cluster], outliers).unwrap();
    verify(metric, &solution, &Rules::new(1))
}

#[test]
fn a_model_prices_and_caps_a_cluster() {
    assert!(Model::default().is_plain() && !Model::new().outliers(1).is_plain());
    assert_eq!(Model::new().cost_of(3.0), 3.0);
    assert_eq!(Model::new().power(3.0).cluster_cost(0.5).cost_of(2.0), 8.5);
    let capped = Model::new().max_extent(2.0);
    assert_eq!(capped.fewest().cost_of(2.0), 1.0);
    assert!(capped.allows(2.0) && !capped.allows(2.0_f64.next_up()));
    assert!(Model::new().allows(1e300) && !Model::new().allows(INF));
}

#[test]
fn an_invalid_model_names_its_fault() {
    let (plain, fewest) = (Model::new(), Model::new().max_extent(0.0).fewest());
    assert_eq!(fewest.outliers(3).validate(), Ok(()));
    for (model, fault) in [
        (plain.power(0.5), Error::BadPower { value: 0.5 }),
        (plain.power(INF), Error::BadPower { value: INF }),
        (plain.cluster_cost(-1.0), Error::BadClusterCost { value: -1.0 }),
        (plain.max_extent(-1.0), Error::BadCap { value: -1.0 }),
        (plain.max_extent(INF), Error::BadCap { value: INF }),
        (plain.fewest(), Error::FewestWithoutCap),
        (fewest.power(2.0), Error::FewestWithCosts),
        (fewest.cluster_cost(1.0), Error::FewestWithCosts),
    ] {
        assert_eq!(model.validate(), Err(fault));
    }
    for with_nan in [Model::power, Model::cluster_cost, Model::max_extent] {
        assert!(with_nan(plain, f64::NAN).validate().is_err());
    }
}

#[test]
fn a_solution_from_parts_labels_its_outliers_and_costs_by_its_model() {
    let model = Model::new().power(2.0).cluster_cost(1.0).outliers(2);
    let from = |clusters, outliers| Solution::from_parts(Radii, model, clusters, outliers);
    let solution = from(vec![ball()], vec![4, 3]).unwrap();
    assert_eq!((solution.cost(), solution.model()), (5.0, &model));
    assert_eq!(solution.outliers(), [3, 4]);
    assert_eq!(solution.labels(), [0, 0, 0, Solution::OUTLIER, Solution::OUTLIER]);
    assert_eq!(from(vec![], vec![0]).unwrap().cost().to_bits(), 0);

    assert_eq!(from(vec![], vec![]), Err(Error::NoPoints));
    assert_eq!(from(vec![ball()], vec![2]), Err(Error::Repeated { point: 2 }));
    assert_eq!(from(vec![ball()], vec![3, 3]), Err(Error::Repeated { point: 3 }));
    assert_eq!(from(vec![ball()], vec![4]), Err(Error::UnknownPoint { point: 4, len: 4 }));
    let empty = Cluster::with_center(vec![], 0, 0.0);
    assert_eq!(from(vec![ball(), empty], vec![]), Err(Error::EmptyCluster { cluster: 1 }));
    let invalid = Solution::from_parts(Radii, model.fewest(), vec![ball()], vec![]);
    assert_eq!(invalid, Err(Error::FewestWithoutCap));
}

#[cfg(feature = "serde")]
#[test]
fn the_serde_form_has_new_keys_only_where_they_are_used() {
    let plain = Solution::from_clusters(Radii, vec![ball()]).unwrap();
    assert_eq!(
        serde_json::to_value(&plain).unwrap(),
        serde_json::json!({
            "objective": "radii", "status": "stopped", "lower_bound": 0.0,
            "clusters": [{"members": [0, 1, 2], "extent": 2.0, "center": 1, "farthest_pair": null}],
        })
    );
    let model = Model::new().power(2.0).outliers(1).max_extent(4.0).free_centers();
    let clusters = vec![Cluster::with_free_center(vec![0, 1, 2], vec![1.5], 1.5)];
    let general = Solution::from_parts(Radii, model, clusters, vec![3]).unwrap();
    let text = serde_json::to_string(&general).unwrap();
    assert_eq!(serde_json::from_str::<Solution>(&text).unwrap(), general);
    for (good, bad) in
        [("\"outliers\":[3]", "\"outliers\":[2]"), ("\"power\":2.0", "\"power\":0.0")]
    {
        assert!(serde_json::from_str::<Solution>(&text.replace(good, bad)).is_err(), "{bad}");
    }
    let partial: Model = serde_json::from_str(r#"{"outliers": 3}"#).unwrap();
    assert_eq!(partial, Model::new().outliers(3));
}

#[test]
fn the_verifier_holds_a_solution_to_its_outliers_and_its_cap() {
    let one = Model::new().outliers(1);
    let under = |model| check(&line(), Radii, model, ball());
    assert_eq!(under(one.power(3.0).cluster_cost(2.0).max_extent(2.0)), Ok(10.0));
    assert_eq!(under(one.max_extent(2.0).fewest()), Ok(1.0));
    assert_eq!(under(Model::new()), Err(VerifyError::TooManyOutliers { found: 1, allowed: 0 }));
    let cap = 2.0_f64.next_down();
    assert_eq!(
        under(one.max_extent(cap)),
        Err(VerifyError::AboveCap { cluster: 0, extent: 2.0, cap })
    );
}

#[test]
fn the_verifier_measures_from_sites_and_free_centres() {
    let (line, one, bad_center) =
        (line(), Model::new().outliers(1), VerifyError::BadCenter { cluster: 0 });
    let (masts, among) =
        (Sites::Points(inputs::euclidean(vec![7.0, -1.0], 1)), Sites::Among(vec![0, 3]));
    let [masts, among] = [&masts, &among].map(|sites| WithSites::new(&line, sites).unwrap());
    let table = SiteDistances::new(vec![INF, 1.0, 0.0, 6.0, 0.0, 2.0, 0.0, INF], 2).unwrap();
    for (input, radius) in [(&masts as &dyn Metric, 4.0), (&among, 9.0), (&table, 6.0)] {
        let at = |site, radius| {
            check(input, Radii, one, Cluster::with_site(vec![0, 1, 2], site, radius, input))
        };
        assert_eq!(at(1, radius), Ok(radius));
        assert_eq!(
            at(1, 1.0),
            Err(VerifyError::WrongExtent { cluster: 0, claimed: 1.0, actual: radius })
        );
        assert_eq!(at(2, radius), Err(bad_center.clone()));
        assert_eq!(check(input, Radii, one, ball()), Err(bad_center.clone()));
    }
    let free = |center: &[f64]| Cluster::with_free_center(vec![0, 1, 2], center.to_vec(), 1.5);
    assert_eq!(check(&line, Radii, one.free_centers(), free(&[1.5])), Ok(1.5));
    assert_eq!(check(&line, Radii, one, free(&[1.5])), Err(bad_center.clone()));
    for center in [&[1.5, 0.0][..], &[f64::NAN]] {
        assert_eq!(check(&line, Radii, one.free_centers(), free(center)), Err(bad_center.clone()));
    }
}

#[test]
fn the_verifier_refuses_a_model_that_does_not_suit_the_input() {
    let (line, free, among) =
        (line(), Model::new().outliers(1).free_centers(), Sites::Among(vec![1]));
    let with_sites = WithSites::new(&line, &among).unwrap();
    let streets = Points::new(line.coordinates(), 1, PointMetric::Manhattan).unwrap();
    for (found, fault) in [
        (check(&line, Diameters, free, ball()), Error::CentersOfDiameters),
        (check(&with_sites, Diameters, Model::new(), ball()), Error::CentersOfDiameters),
        (check(&with_sites, Radii, free, ball()), Error::FreeCentersWithSites),
        (check(&streets, Radii, free, ball()), Error::FreeCentersNotEuclidean),
    ] {
        assert_eq!(found, Err(VerifyError::Input(fault)));
    }
}

#[test]
fn the_verifier_names_a_point_that_is_out_of_reach() {
    let (plain, all) = (Model::new(), vec![0, 1, 2]);
    let matrix = Matrix::condensed_with_infinities(vec![1.0, INF, 2.0]).unwrap();
    let out_of_reach = |point| Err(VerifyError::OutOfReach { cluster: 0, point });
    assert_eq!(check(&matrix, Radii, plain, ball()), Ok(2.0));
    assert_eq!(
        check(&matrix, Radii, plain, Cluster::with_center(all.clone(), 0, 1.0)),
        out_of_reach(2)
    );
    let wide = Cluster::with_farthest_pair(all.clone(), [1, 2], 2.0);
    assert_eq!(check(&matrix, Diameters, plain, wide), out_of_reach(2));
    let table = SiteDistances::new(vec![1.0, INF, 1.0], 1).unwrap();
    assert_eq!(
        check(&table, Radii, plain, Cluster::with_site(all, 0, 1.0, &table)),
        out_of_reach(1)
    );
}

#[test]
fn a_new_point_joins_the_cluster_whose_cost_rises_least() {
    let line = line();
    let solution = |model| {
        let clusters = vec![ball(), Cluster::with_center(vec![3], 3, 0.0)];
        Solution::from_parts(Radii, model, clusters, vec![]).unwrap()
    };
    let place = |model, x: f64| {
        let found = assign_point(&solution(model), &line, &[x]);
        assert_eq!(found, assign(&solution(model), &line.distances_from(&[x]).unwrap()));
        found.map(|found| (found.cluster, found.growth))
    };
    assert_eq!(place(Model::new(), 2.5), Ok((0, 0.0)));
    assert_eq!(place(Model::new(), 5.75), Ok((0, 2.75)));
    // Squared, the large cluster would gain 18.6 and the small one 10.6.
    assert_eq!(place(Model::new().power(2.0), 5.75), Ok((1, 3.25)));
    assert_eq!(place(Model::new().max_extent(4.0), 5.75), Ok((1, 3.25)));
    assert_eq!(place(Model::new().max_extent(3.0), 5.75), Err(Error::Uncovered { point: 4 }));

    let plain = solution(Model::new());
    let ragged = Error::RaggedRow { row: 0, found: 2, expected: 1 };
    assert_eq!(assign_point(&plain, &line, &[1.0, 2.0]), Err(ragged));
    assert!(matches!(assign_point(&plain, &line, &[f64::NAN]), Err(Error::BadCoordinate { .. })));
    assert!(assign_point(&plain, &inputs::euclidean(vec![0.0], 1), &[1.0]).is_err());
}

#[test]
fn a_new_point_is_measured_from_free_centres_and_farthest_members() {
    let (line, one) = (line(), Model::new().outliers(1));
    let solution = |objective, model, cluster| {
        Solution::from_parts(objective, model, vec![cluster], vec![3]).unwrap()
    };
    let free = Cluster::with_free_center(vec![0, 1, 2], vec![1.5], 1.5);
    let free = solution(Radii, one.free_centers(), free);
    assert_eq!(assign_point(&free, &line, &[5.0]).unwrap().growth, 2.0);
    assert_eq!(assign(&free, &[1.0; 4]), Err(Error::CenterNotMeasured { cluster: 0 }));
    let wide = solution(Diameters, one, Cluster::with_farthest_pair(vec![0, 1, 2], [0, 2], 3.0));
    assert_eq!(assign_point(&wide, &line, &[-1.0]).unwrap().growth, 1.0);
}
