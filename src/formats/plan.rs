//! Tells the observers of a stored plan from its other features, by their `kind`. That outlives
//! any conversion in a GIS.

/// Those of a cover, and those of a network of links. Its stations are the question, and no part of the plan.
const OBSERVERS: [&str; 3] = ["guard", "existing", "relay"];
/// The kinds that only a plan has.
const TELLING: [&str; 6] =
    ["guard", "seen", "served", "unseen", "unseen_target", "alternative_area"];
/// Its other kinds, which a user's points or a discretization may have too.
const OTHERS: [&str; 6] = ["alternative", "witness", "unknown", "alone", "link", "station"];

/// Whether features of these `kinds`, with these `fields`, are those of a plan.
pub(super) fn is_plan(kinds: &[&str], fields: &[&str]) -> bool {
    let has_version =
        fields.iter().any(|field| ["format_version", "format version"].contains(field));
    kinds.iter().any(|kind| TELLING.contains(kind))
        || (kinds.contains(&"alternative") && fields.contains(&"colour"))
        || (kinds.contains(&"station") && (kinds.contains(&"link") || has_version))
        || (kinds.contains(&"relay") && fields.contains(&"colour"))
}

/// Which features of a plan count. One without a kind does, since it was added by hand. So does one
/// other kind alone, such as the alternatives, if the user has `chosen` it.
pub(super) fn observers(kinds: &[&str], chosen: bool, warnings: &mut Vec<String>) -> Vec<bool> {
    if chosen && kinds.iter().all(|kind| *kind == kinds[0]) {
        return vec![true; kinds.len()];
    }
    let counts = |kind: &str| kind.is_empty() || OBSERVERS.contains(&kind);
    let foreign = |kind: &str| !(counts(kind) || TELLING.contains(&kind) || OTHERS.contains(&kind));
    if let Some(kind) = kinds.iter().find(|kind| foreign(kind)) {
        warnings.push(format!(
            "in a plan only the kinds \"guard\" and \"existing\" count, so {kind:?} was left out"
        ));
    }
    kinds.iter().map(|kind| counts(kind)).collect()
}
