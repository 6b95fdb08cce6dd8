//! The manual's examples: each command is run, and its output and picture go into its page.

use std::fs;

use anyhow::{Result, ensure};

use crate::page::{THINNING, rewrite};
use crate::process::root;
use crate::setup::Setup;

const OBJECTIVES: &str = "docs/objectives.md";
const CLINICS: &str = "docs/clinics.md";
const TOWERS: &str = "docs/towers.md";

/// What a page shows below a command.
#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Picture,
    Summary,
    Text,
    Both,
    Error,
}

/// The page, the name of the block and of its picture, what is shown, and the arguments.
const EXAMPLES: [(&str, &str, Shown, &str); 19] = [
    (OBJECTIVES, "plain", Shown::Picture, "radii groups.csv -k 9"),
    (
        OBJECTIVES,
        "largest",
        Shown::Picture,
        "radii groups.csv -k 5 --minimize largest --outliers 20%",
    ),
    (OBJECTIVES, "outliers", Shown::Picture, "radii groups.csv -k 5 --power 2 --outliers 4"),
    (
        OBJECTIVES,
        "cluster-cost",
        Shown::Picture,
        "diameters groups.csv --power 2 --cluster-cost 100",
    ),
    (OBJECTIVES, "fewest", Shown::Picture, "radii groups.csv -k fewest --max-radius 8"),
    (
        OBJECTIVES,
        "sites",
        Shown::Picture,
        "radii groups.csv -k 5 --power 4 --outliers 4 --sites posts.csv",
    ),
    (
        OBJECTIVES,
        "free-centers",
        Shown::Picture,
        "radii groups.csv -k 5 --power 2 --outliers 4 --free-centers",
    ),
    (
        TOWERS,
        "too-short",
        Shown::Error,
        "radii villages.csv --sites hills.csv -k fewest --max-radius 6",
    ),
    (
        TOWERS,
        "fewest-towers",
        Shown::Summary,
        "radii villages.csv --sites hills.csv -k fewest --max-radius 12",
    ),
    (
        TOWERS,
        "towers",
        Shown::Both,
        "radii villages.csv --sites hills.csv --max-radius 12 --power 2 --cluster-cost 40",
    ),
    (
        TOWERS,
        "without-one",
        Shown::Summary,
        "radii villages.csv --sites hills.csv --max-radius 12 --power 2 --cluster-cost 40 --outliers 1",
    ),
    (
        TOWERS,
        "coverage",
        Shown::Both,
        "radii villages.csv --sites hills.csv --max-radius 12 --weight-column population --existing mast.csv --minimize outliers -k 1..5",
    ),
    (
        TOWERS,
        "most-people",
        Shown::Summary,
        "radii villages.csv --sites hills.csv --max-radius 12 --weight-column population --existing mast.csv -k fewest --outliers 5%",
    ),
    (
        CLINICS,
        "fewest-clinics",
        Shown::Summary,
        "radii streets.csv --sites plots.csv -k fewest --max-radius 600",
    ),
    (
        CLINICS,
        "most-homes",
        Shown::Text,
        "radii streets.csv --sites plots.csv --weights homes.csv --max-radius 600 --minimize outliers -k 1..5",
    ),
    (
        CLINICS,
        "longest-trip",
        Shown::Text,
        "radii streets.csv --sites plots.csv -k 5 --minimize largest",
    ),
    (
        CLINICS,
        "travel-times",
        Shown::Summary,
        "radii trips.csv --format site-distances --columns junction,plot,minutes -k fewest --max-radius 10",
    ),
    (
        THINNING,
        "sequences",
        Shown::Text,
        "radii hits.tsv -k fewest --similarity 100 --missing-is-far --min-similarity 90 --require length>=50 --prefer lengths.csv",
    ),
    (
        THINNING,
        "molecules",
        Shown::Text,
        "radii molecules.fps -k fewest --min-similarity 0.7 --apart",
    ),
];

pub fn draw(setup: &Setup) -> Result<()> {
    let samples = root().join("docs/samples");
    crate::samples::all()
        .iter()
        .try_for_each(|(name, text)| fs::write(samples.join(name), text))?;
    for (page, name, shown, arguments) in EXAMPLES {
        let mut command = setup.minsum.command();
        command.current_dir(&samples).args(arguments.split(' ')).arg("--quiet");
        let has_picture = matches!(shown, Shown::Picture | Shown::Both);
        command.args(has_picture.then(|| format!("--plot=../images/{name}.svg")));
        let output = command.output()?;
        let printed = String::from_utf8([output.stdout, output.stderr].concat())?;
        ensure!(
            output.status.success() == (shown != Shown::Error),
            "minsum {arguments}: {printed}"
        );
        let quoted: String = match shown {
            Shown::Picture => String::new(),
            // A summary leaves out the table of clusters.
            Shown::Summary => printed.split_inclusive('\n').take(2).collect(),
            Shown::Text | Shown::Both | Shown::Error => printed.clone(),
        };
        let for_shell =
            |word: &str| if word.contains('>') { format!("'{word}'") } else { word.to_owned() };
        let arguments = Vec::from_iter(arguments.split(' ').map(for_shell)).join(" ");
        let mut block = format!("```console\n$ minsum {arguments}\n{quoted}```\n");
        if has_picture {
            let caption =
                printed.lines().take(2).filter(|line| !line.is_empty()).last().unwrap_or_default();
            block +=
                &format!("\n<img src=\"images/{name}.svg\" width=\"720\" alt=\"{caption}\">\n");
        }
        rewrite(page, name, &block)?;
    }
    Ok(())
}
