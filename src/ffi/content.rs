//! What a `tguard_report` holds: a report about a cover, or a network of links.

use crate::error::bail;
use crate::{Format, Network, Report, Result, Status, Stop};
use std::path::Path;

pub(super) enum Content {
    Report(Box<Report>),
    Network(Box<Network>),
}

/// What a solution and a network both say of their proof.
pub(super) struct Proof {
    pub status: Status,
    pub stopped: Option<Stop>,
    pub count: usize,
    pub lower_bound: usize,
}

impl<T: Into<Report>> From<T> for Content {
    fn from(report: T) -> Self {
        Self::Report(Box::new(report.into()))
    }
}

impl From<Network> for Content {
    fn from(network: Network) -> Self {
        Self::Network(Box::new(network))
    }
}

fn reports<'a>(all: &[&'a Content]) -> Result<Vec<&'a Report>> {
    let mut reports = Vec::new();
    for content in all {
        match content {
            Content::Report(report) => reports.push(&**report),
            Content::Network(_) => bail!(Unsupported, "a network shares its file with no other"),
        }
    }
    Ok(reports)
}

impl Content {
    pub fn proof(&self) -> Result<Proof> {
        match self {
            Self::Report(report) => {
                let Report::Solution(s) = &**report else {
                    bail!(Argument, "the report is not a solution");
                };
                Ok(Proof {
                    status: s.status,
                    stopped: s.stopped,
                    count: s.count,
                    lower_bound: s.lower_bound,
                })
            }
            Self::Network(n) => Ok(Proof {
                status: n.status,
                stopped: n.stopped,
                count: n.count,
                lower_bound: n.lower_bound,
            }),
        }
    }

    pub fn is_complete(&self) -> bool {
        match self {
            Self::Report(report) => report.unseen().0.is_empty(),
            Self::Network(network) => network.complete,
        }
    }

    pub fn render_all(all: &[&Self], format: Format) -> Result<String> {
        match all {
            [Self::Network(network)] => network.render(format),
            _ => Report::render_all(&reports(all)?, format),
        }
    }

    pub fn write_all(all: &[&Self], path: &Path, format: Format) -> Result<()> {
        match all {
            [Self::Network(network)] => network.write(path, format),
            _ => Report::write_all(&reports(all)?, path, format),
        }
    }
}
