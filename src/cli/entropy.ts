import { type Command, InvalidArgumentError, Option } from 'commander';
import { describeEntropy, type EntropySpec, entropy } from '../entropy/entropy.ts';
import { perceptiveness, sensitivity } from '../entropy/sensitivity.ts';
import { InputError } from '../input/errors.ts';
import { DEFAULT_ALPHA, DEFAULT_GAMMA } from '../settings/shared-fields.ts';
import { parseNumber, parsePositive } from './options.ts';
import { printResult, printWarning } from './output.ts';

const FAMILIES = ['behavioral', 'shannon', 'renyi'] as const;
const SUM_TOLERANCE = 1e-5;

interface Options {
  family?: EntropySpec['family'];
  alpha?: number;
  gamma?: number;
  measures?: boolean;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('entropy')
    .description('Compute the entropy of a distribution, in nats.')
    .argument('<p1,p2,...>', 'probabilities that sum to 1, as decimals or fractions', parseDistribution)
    .addOption(
      new Option('--family <family>', 'behavioral unless --gamma is given').choices(FAMILIES).argParser(parseFamily),
    )
    .option('--alpha <a>', `Behavioral α (default: ${DEFAULT_ALPHA})`, parsePositive)
    .option('--gamma <g>', `Rényi γ (default: ${DEFAULT_GAMMA})`, parsePositive)
    .option('--measures', "add the entropy's sensitivity and its family's perceptiveness, for this many outcomes")
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      `
Examples:
  sortie entropy 0.1,0.9 --alpha 0.5        a cell that is probably free, to a thorough explorer
  sortie entropy 1/3,1/3,1/3 --family shannon
  sortie entropy 0.1,0.9 --gamma 2 --measures`,
    )
    .action((probabilities: number[], options: Options) => {
      const spec = specOf(options);
      const nats = entropy(probabilities, spec);
      const outcomes = probabilities.length;
      if (options.measures && outcomes < 2) throw new InputError('--measures needs two outcomes or more');
      const measures = options.measures
        ? { sensitivity: sensitivity(spec, outcomes), perceptiveness: perceptiveness(spec.family, outcomes) }
        : {};
      printResult(options, { ...spec, nats, bits: nats / Math.LN2, ...measures }, () =>
        [
          `${describeEntropy(spec)}: ${nats.toPrecision(10)} nats (${(nats / Math.LN2).toPrecision(6)} bits)`,
          ...Object.entries(measures).map(([name, value]) => `${name}: ${value.toPrecision(6)}`),
        ].join('\n'),
      );
    });
}

function parseFamily(text: string): EntropySpec['family'] {
  const family = FAMILIES.find((name) => name === text.toLowerCase());
  if (!family) throw new InvalidArgumentError(`Expected one of ${FAMILIES.join(', ')}.`);
  return family;
}

function parseDistribution(text: string): number[] {
  const probabilities = text.split(',').map((part) => {
    const fraction = /^([^/]+)\/([^/]+)$/.exec(part);
    const p = fraction ? parseNumber(fraction[1]) / parsePositive(fraction[2]) : parseNumber(part);
    if (p < 0 || p > 1) throw new InvalidArgumentError(`${part} is not between 0 and 1.`);
    return p;
  });
  const sum = probabilities.reduce((total, p) => total + p, 0);
  if (Math.abs(sum - 1) > SUM_TOLERANCE) {
    throw new InvalidArgumentError(
      `The sum is ${Number(sum.toPrecision(8))}, not 1. List every outcome, as in 0.3,0.7.`,
    );
  }
  return probabilities;
}

function specOf({ family: chosen, alpha, gamma }: Options): EntropySpec {
  const family = chosen ?? (gamma !== undefined && alpha === undefined ? 'renyi' : 'behavioral');
  if (alpha !== undefined && family !== 'behavioral') printWarning(`--alpha has no effect on ${family}`);
  if (gamma !== undefined && family !== 'renyi') printWarning(`--gamma has no effect on ${family}`);
  if (family === 'shannon') return { family };
  return family === 'renyi' ? { family, gamma: gamma ?? DEFAULT_GAMMA } : { family, alpha: alpha ?? DEFAULT_ALPHA };
}
