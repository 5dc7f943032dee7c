//! Which machine a program is compiled for.

use brolga_abi::Target;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use crate::cli::word;
use crate::failure::{Failure, Result};

#[derive(Clone, Debug, Args)]
pub struct TargetFlags {
    /// The kind of machine to compile for [default: this one's]
    #[arg(long, value_parser = target_names(), help_heading = "Code")]
    #[arg(default_value_t, hide_default_value = true)]
    pub target: Target,
    /// Which processors the code must run on [default: the target's oldest]
    #[arg(long, value_enum, help_heading = "Code")]
    cpu: Option<Cpu>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Cpu {
    /// Any x86-64 processor since about 2009
    #[value(name = "x86-64-v2")]
    X86_64V2,
    /// Any AArch64 processor
    #[value(name = "armv8-a")]
    Armv8,
    /// This machine's, with every instruction that it has
    Native,
}

fn target_names() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::ALL.map(Target::name)).map(|name| {
        Target::ALL.into_iter().find(|it| it.name() == name).expect("clap has checked the name")
    })
}

impl TargetFlags {
    pub fn wants_native_cpu(&self) -> bool {
        self.cpu == Some(Cpu::Native)
    }

    /// The target, if the flags agree on one.
    pub fn checked(&self) -> Result<Target> {
        let (target, Some(cpu)) = (self.target, self.cpu) else { return Ok(self.target) };
        let target_of_cpu = match cpu {
            Cpu::X86_64V2 => Target::X86_64,
            Cpu::Armv8 => Target::Aarch64,
            Cpu::Native => Target::HOST,
        };
        if target_of_cpu == target {
            return Ok(target);
        }
        let cpu = word(cpu);
        Err(Failure::usage(format!("`--cpu {cpu}` is for {target_of_cpu}, not {target}"))
            .hint(format!("leave `--cpu` out, or give `--target {target_of_cpu}`")))
    }

    /// For a command that runs what it compiles.
    pub fn require_host(&self) -> Result<()> {
        let (target, host) = (self.checked()?, Target::HOST);
        if target == host {
            return Ok(());
        }
        Err(Failure::usage(format!("a program for {target} cannot run here, on {host}"))
            .hint(format!("`brolga build --target {target}` makes an executable to take there")))
    }

    /// The words that give another `brolga` the same flags.
    pub fn to_words(&self) -> Vec<String> {
        let mut words = vec![format!("--target={}", self.target)];
        if let Some(cpu) = self.cpu {
            words.push(format!("--cpu={}", word(cpu)));
        }
        words
    }
}
