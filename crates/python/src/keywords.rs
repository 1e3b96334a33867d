//! Words the settings that the library's errors point to as Python's keyword arguments.

use rdfs_reasoner::Setting;

/// The keyword argument, with its value, that makes this setting.
pub fn word(setting: Setting, value: Option<&str>) -> String {
    let Some(name) = keyword(setting) else { return setting.to_string() };
    match (setting, value) {
        (Setting::Context, Some(url)) => format!("`{name}={{\"{url}\": path}}`"),
        (_, Some(value)) => format!("`{name}=\"{value}\"`"),
        (_, None) if is_switch(setting) => format!("`{name}=True`"),
        (_, None) => format!("`{name}=`"),
    }
}

fn is_switch(setting: Setting) -> bool {
    use Setting::{AllFindings, Direct, Imports, InferredOnly, Lenient, SkipTrivial, Sort, Strict};
    matches!(
        setting,
        Strict | Lenient | InferredOnly | SkipTrivial | Sort | Imports | Direct | AllFindings
    )
}

const fn keyword(setting: Setting) -> Option<&'static str> {
    Some(match setting {
        Setting::InputFormat => "from_",
        Setting::Base => "base",
        Setting::Encoding => "encoding",
        Setting::Context => "context",
        Setting::Strict => "strict",
        Setting::Lenient => "lenient",
        Setting::Rules => "rules",
        Setting::RuleFile => "rule_file",
        Setting::Imports => "imports",
        Setting::Catalog => "catalog",
        Setting::ImportPath => "import_path",
        Setting::Schema => "schema",
        Setting::Direct => "direct",
        Setting::AllFindings => "all",
        Setting::GraphMode => "graphs",
        Setting::InferredGraph => "inferred_graph",
        Setting::Threads => "threads",
        Setting::InferredOnly => "inferred_only",
        Setting::SkipTrivial => "skip_trivial",
        Setting::Sort => "sort",
        Setting::MaxTriples => "max_triples",
        Setting::MaxSteps => "max_steps",
        Setting::Prefix => "prefixes",
        Setting::Timeout => "timeout",
        Setting::Binding => "bindings",
        Setting::ResultsFormat => "to",
        _ => return None,
    })
}

// `Setting` is non-exhaustive, so the compiler cannot check the match above. This does. The package
// has no streams, so no error that it shows can mention them.
const _: () = {
    let mut at = 0;
    while at < Setting::ALL.len() {
        let setting = Setting::ALL[at];
        assert!(
            keyword(setting).is_some() || matches!(setting, Setting::Stream),
            "a setting has no keyword"
        );
        at += 1;
    }
};
