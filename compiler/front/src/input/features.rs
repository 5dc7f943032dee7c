//! The features that `cond-expand` tests.

use super::options::Options;

const LANGUAGE_AND_SYSTEM: [&str; 9] = [
    "r7rs",
    "exact-closed",
    "exact-complex",
    "ieee-float",
    "full-unicode",
    "ratios",
    "posix",
    "unix",
    "linux",
];

const OTHERS: [&str; 6] = [
    "little-endian",
    "brolga",
    "regexp-non-greedy",
    "regexp-look-around",
    "regexp-backrefs",
    "regexp-unicode",
];

pub fn features(options: &Options) -> Vec<String> {
    let fixed = [&LANGUAGE_AND_SYSTEM[..], &[options.target.feature()], &OTHERS].concat();
    let mut features: Vec<String> = fixed.into_iter().map(String::from).collect();
    for path in brolga_library::paths() {
        let Some(rest) = path.strip_prefix("srfi/") else { continue };
        let feature = format!("srfi-{}", rest.split(['.', '/']).next().unwrap_or_default());
        if !features.contains(&feature) {
            features.push(feature);
        }
    }
    features.extend_from_slice(&options.features);
    features
}
