import { z } from 'zod';
import { settingsSchema } from './settings.ts';

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The loader reads an emptied section or list as empty, and `name: 2024` as text. */
const ALSO_ACCEPTED: Record<string, string[]> = { object: ['null'], array: ['null'], string: ['number', 'boolean'] };

const exactlyOneOf = (...keys: string[]) => keys.map((key) => ({ required: [key] }));

/** The JSON Schema of a mission file, for editors. It comes from the loader's own schema. */
export function missionJsonSchema(): JsonSchema {
  const schema = z.toJSONSchema(settingsSchema, {
    io: 'input',
    target: 'draft-7',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      // Zod leaves out the default of any value that is transformed on its way in.
      if (zodSchema instanceof z.ZodDefault) jsonSchema.default = zodSchema.def.defaultValue;
      if (zodSchema instanceof z.ZodOptional) jsonSchema.default ??= zodSchema.meta()?.default;
      const { type } = jsonSchema;
      if (typeof type === 'string' && type in ALSO_ACCEPTED && !jsonSchema.anyOf) {
        Object.assign(jsonSchema, { type: [type, ...ALSO_ACCEPTED[type]] });
      }
    },
  });
  const sim = schema.properties?.sim;
  if (typeof sim === 'object') Object.assign(sim, { type: 'object', oneOf: exactlyOneOf('map', 'world') });
  return { ...schema, title: 'Sortie mission', type: 'object', oneOf: exactlyOneOf('sim', 'ros') };
}
