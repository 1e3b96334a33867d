//! Words the settings that the library's errors point to as this program's flags.

use rdfs_reasoner::Setting;

/// The flag, with its value, that makes this setting.
pub fn word(setting: Setting, value: Option<&str>) -> String {
    let Some(name) = long_name(setting) else { return setting.to_string() };
    match (setting, value) {
        (Setting::Context, Some(url)) => format!("--{name} {url}=FILE"),
        (_, Some(value)) => format!("--{name} {value}"),
        (_, None) => format!("--{name}"),
    }
}

const fn long_name(setting: Setting) -> Option<&'static str> {
    Some(match setting {
        Setting::InputFormat => "from",
        Setting::Base => "base",
        Setting::Encoding => "encoding",
        Setting::Context => "context",
        Setting::Strict => "strict",
        Setting::Lenient => "lenient",
        Setting::Rules => "rules",
        Setting::RuleFile => "rule-file",
        Setting::Imports => "imports",
        Setting::Catalog => "catalog",
        Setting::ImportPath => "import-path",
        Setting::Schema => "schema",
        Setting::Direct => "direct",
        Setting::AllFindings => "all",
        Setting::GraphMode => "graphs",
        Setting::InferredGraph => "inferred-graph",
        Setting::Threads => "threads",
        Setting::Stream => "stream",
        Setting::InferredOnly => "inferred-only",
        Setting::SkipTrivial => "skip-trivial",
        Setting::Sort => "sort",
        Setting::MaxTriples => "max-triples",
        Setting::MaxSteps => "max-steps",
        Setting::Prefix => "prefix",
        Setting::Timeout => "timeout",
        Setting::Binding => "bind",
        Setting::ResultsFormat => "to",
        _ => return None,
    })
}

// `Setting` is non-exhaustive, so the compiler cannot check the match above. This does.
const _: () = {
    let mut at = 0;
    while at < Setting::ALL.len() {
        assert!(long_name(Setting::ALL[at]).is_some(), "a setting has no flag");
        at += 1;
    }
};
