import { getBoneMatrix, type ModelAsset } from 'ossature';
import { highlightPart, type ModelView } from 'ossature/pixi';
import { vec3 } from 'gl-matrix';
import { element } from '../shared/element.js';
import type { Panel } from './layout.js';
import type { Subject } from './subject.js';
import { button, note, plural, span } from './widgets.js';

const HIGHLIGHT = 0xff00d0;
const AXIS_COLORS = [0xe5322d, 0x1f9d3a, 0x2563eb];
const AXIS_LENGTH = 0.18;
/** In pixels: a level's indent, which narrows so that the deepest node has no more than the most. */
const INDENT = 12;
const MAX_INDENT = 110;

/** Each bone and its depth, followed by all that hangs from it. */
function listDepthFirst({ bones }: ModelAsset): { bone: number; depth: number }[] {
  const children = [...bones, undefined].map((): number[] => []);
  bones.forEach(({ parent }, bone) => children[parent + 1].push(bone));
  const listed = [];
  const waiting = [{ bone: -1, depth: -1 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (next.bone >= 0) listed.push(next);
    for (const bone of children[next.bone + 1].toReversed()) waiting.push({ bone, depth: next.depth + 1 });
  }
  return listed;
}

/** The tree of nodes. A chosen part is drawn as a wireframe, and a chosen bone as its axes. */
export class Hierarchy {
  /** What is chosen, in words. */
  description = '';
  /** In the order of the tree. */
  private readonly rows = new Map<number, HTMLElement>();
  private readonly partOfBone: Map<number, number>;
  private chosen: number | undefined;
  private unhighlight: (() => void) | undefined;

  constructor(
    panel: Panel,
    private readonly view: ModelView,
    private readonly subject: Subject,
  ) {
    const { bones, parts } = subject.asset;
    this.partOfBone = new Map(parts.map(({ bone }, part) => [bone, part]));
    const listed = listDepthFirst(subject.asset);
    const indent = Math.min(INDENT, MAX_INDENT / listed.reduce((most, { depth }) => Math.max(most, depth), 1));
    const list = element('ul', { className: 'rows tree' });
    for (const { bone, depth } of listed) {
      const { name } = bones[bone];
      const className = this.partOfBone.has(bone) ? 'part' : 'bone';
      const onClick = (): void => this.choose(bone === this.chosen ? undefined : bone);
      const row = button([span('name', name)], onClick, { className, title: name, ariaPressed: 'false' });
      row.style.marginLeft = `${depth * indent}px`;
      this.rows.set(bone, row);
      list.append(element('li', {}, row));
    }

    const nothing = Object.assign(note('No node has that in its name.'), { hidden: true });
    const search = element('input', { type: 'search', placeholder: 'Find a node', ariaLabel: 'Find a node' });
    search.oninput = () => {
      const wanted = search.value.trim().toLowerCase();
      for (const row of this.rows.values()) row.hidden = !row.title.toLowerCase().includes(wanted);
      nothing.hidden = list.querySelector('button:not([hidden])') !== null;
    };
    const stepper = (text: string, title: string, by: number): HTMLElement =>
      button(text, () => this.stepPart(by), { title, ariaLabel: title, disabled: parts.length === 0 });
    const tools = [search, stepper('‹', 'Previous part', -1), stepper('›', 'Next part', 1)];
    panel.setCount(bones.length);
    panel.body.replaceChildren(element('div', { className: 'tools' }, ...tools), list, nothing);
    panel.body.scrollTop = 0;
  }

  choose(bone: number | undefined): void {
    this.unhighlight?.();
    this.rows.get(this.chosen ?? -1)?.setAttribute('aria-pressed', 'false');
    this.chosen = bone;
    this.description = '';
    if (bone === undefined) return;
    this.rows.get(bone)?.setAttribute('aria-pressed', 'true');
    this.rows.get(bone)?.scrollIntoView({ block: 'nearest' });

    const { asset, eid } = this.subject;
    const part = this.partOfBone.get(bone);
    if (part === undefined) {
      this.unhighlight = this.showAxes(bone);
      this.description = `${asset.bones[bone].name} · bone ${bone}`;
      return;
    }
    const { name, ranges, skinned } = asset.parts[part];
    const triangles = ranges.reduce((sum, { indexCount }) => sum + indexCount / 3, 0);
    this.unhighlight = highlightPart(this.view, eid, part, { color: HIGHLIGHT });
    this.description = `${name} · ${skinned ? 'skinned' : 'rigid'} · ${plural(triangles, 'triangle')}`;
  }

  /** Goes to the next part or the one before, by way of none between the last and the first. */
  stepPart(by: number): void {
    const stops = [undefined, ...[...this.rows.keys()].filter((bone) => this.partOfBone.has(bone))];
    this.choose(stops.at((Math.max(0, stops.indexOf(this.chosen)) + by) % stops.length));
  }

  private showAxes(bone: number): () => void {
    return this.view.addLines(({ onTop }) => {
      const matrix = [...getBoneMatrix(this.subject.world, this.subject.eid, bone)];
      const origin = matrix.slice(12, 15);
      AXIS_COLORS.forEach((color, axis) => {
        const direction = vec3.normalize([0, 0, 0], matrix.slice(axis * 4, axis * 4 + 3));
        onTop.add(origin, vec3.scaleAndAdd(direction, origin, direction, AXIS_LENGTH), color);
      });
    });
  }
}
