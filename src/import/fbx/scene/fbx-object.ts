import { type FbxFile, MAX_NUMBER } from '../fbx-file.js';
import { child, type FbxRecord, numberOf, textOf } from '../syntax/record.js';

/** One end of a connection. `property` is the property of the target that the source drives, if any. */
export interface Link {
  readonly object: FbxObject;
  readonly property?: string;
}

/** A property's values follow its name, its types and its flags. */
const firstValue = (property: FbxRecord): number => (property.name === 'P' ? 4 : 3);

/** The named values of a record, and behind them those of its kind's template. */
export class Properties {
  private own?: Map<string | undefined, FbxRecord>;

  constructor(
    readonly file: FbxFile,
    readonly record: FbxRecord | undefined,
    private readonly template?: Properties,
  ) {}

  /** Whether the record itself has the property, and not just its template. */
  states(name: string): boolean {
    return this.listOwn().has(name);
  }

  number(name: string, fallback: number): number {
    return this.vector(name, [fallback])[0];
  }

  /** As many numbers as `fallback` has. */
  vector(name: string, fallback: readonly number[]): readonly number[] {
    const property = this.find(name);
    if (!property) return fallback;
    return fallback.map((missing, i) => {
      const given = property.values[firstValue(property) + i];
      const value = given === undefined ? missing : numberOf(property, firstValue(property) + i);
      if (value !== undefined && Math.abs(value) <= MAX_NUMBER) return value;
      throw this.file.badNumber(property, name, value ?? textOf(property, firstValue(property) + i));
    });
  }

  text(name: string): string | undefined {
    const property = this.find(name);
    return property && textOf(property, firstValue(property));
  }

  private find(name: string): FbxRecord | undefined {
    return this.listOwn().get(name) ?? this.template?.find(name);
  }

  private listOwn(): Map<string | undefined, FbxRecord> {
    if (this.own) return this.own;
    this.own = new Map();
    const list = child(this.record, 'Properties70') ?? child(this.record, 'Properties60');
    for (const property of list?.children ?? []) this.own.set(textOf(property), property);
    return this.own;
  }
}

/** An entry of the file's `Objects`. */
export class FbxObject extends Properties {
  /** What is connected to it, in the file's order. */
  readonly sources: Link[] = [];
  /** What it is connected to. */
  readonly targets: Link[] = [];
  /** Such as `Model` or `Deformer`. */
  readonly kind: string;
  /** Such as `LimbNode` or `Cluster`. */
  readonly subtype: string;
  /** What connections call it: a number, or in FBX 6 its class and name. */
  readonly id: unknown;
  private readonly label: string;

  constructor(
    file: FbxFile,
    override readonly record: FbxRecord,
    template?: Properties,
  ) {
    super(file, record, template);
    const labelIndex = textOf(record) === undefined ? 1 : 0;
    this.kind = record.name;
    this.id = record.values[0];
    this.label = textOf(record, labelIndex) ?? '';
    this.subtype = textOf(record, labelIndex + 1)?.replace(/^Fbx(?=.)/, '') ?? '';
  }

  /** Binary files put the class after the name, and text files before it. */
  get name(): string {
    const { label, file } = this;
    const separator = label.indexOf(file.isBinary ? '\0\x01' : '::');
    if (separator < 0) return file.decode(label);
    return file.decode(file.isBinary ? label.slice(0, separator) : label.slice(separator + 2));
  }

  /** The objects of a kind that are connected to it as a whole, and not to a property. */
  attached(kind: string, subtype?: string): FbxObject[] {
    const found: FbxObject[] = [];
    for (const { object, property } of this.sources) {
      if (property === undefined && object.kind === kind && (subtype ?? object.subtype) === object.subtype) {
        found.push(object);
      }
    }
    return found;
  }
}

/** The deformers of a subtype that are connected to any of `owners`, each once however often it is connected. */
export function deformersOf(subtype: string, ...owners: FbxObject[]): FbxObject[] {
  return [...new Set(owners.flatMap((owner) => owner.attached('Deformer', subtype)))];
}
