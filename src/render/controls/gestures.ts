import type { Container, FederatedPointerEvent, FederatedWheelEvent, PointData } from 'pixi.js';

/** Points are in the view's own coordinates, and times in seconds. */
export interface GestureHandler {
  isEnabled(): boolean;
  /** A pointer was pressed, or one of several was lifted. */
  grab(time: number): void;
  drag(from: PointData, to: PointData, kind: 'rotate' | 'pan', time: number): void;
  /** Two fingers moved their midpoint, spread by `factor` and twisted clockwise by `angle`. */
  pinch(from: PointData, to: PointData, factor: number, angle: number): void;
  zoom(factor: number): void;
  /** The last pointer was lifted. */
  release(time: number): void;
}

/** How far a press may move and still be a tap, in the view's units. */
const TAP_RADIUS = 6;
/** By `deltaMode`: pixels, lines and pages. */
const WHEEL_PIXELS = [1, 33, 400];
const ZOOM_PER_PIXEL = 0.0015;
/** Browsers report a touchpad pinch as small wheel events with Ctrl held. */
const TOUCHPAD_GAIN = 6;
const MAX_ZOOM_AT_ONCE = 0.5;

const middleOf = (a: PointData, b: PointData): PointData => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
const distanceOf = (a: PointData, b: PointData): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Recognises gestures in a view's Pixi events. Objects above the view on the stage get the events first. */
export class Gestures {
  /** Whether the last press became a drag or a pinch. */
  dragged = false;
  private readonly pointers = new Map<number, PointData>();
  private start: PointData = { x: 0, y: 0 };
  private kind: 'rotate' | 'pan' = 'rotate';
  private lastWheel: unknown;
  private isOver = false;
  private readonly listening = new AbortController();

  constructor(
    private readonly view: Container,
    private readonly handler: GestureHandler,
  ) {
    this.listen('on');
  }

  destroy(): void {
    this.listen('off');
    this.listening.abort();
    this.pointers.clear();
  }

  private listen(method: 'on' | 'off'): void {
    this.view[method]('pointerover', this.onOver, this);
    this.view[method]('pointerout', this.onOut, this);
    this.view[method]('pointerdown', this.onDown, this);
    this.view[method]('globalpointermove', this.onMove, this);
    this.view[method]('wheel', this.onWheel, this);
    this.view[method]('destroyed', this.destroy, this);
  }

  /** Pixi cannot stop page scrolling or report a cancelled touch, so the DOM does. Calling this twice is harmless. */
  private listenToPage({ nativeEvent }: FederatedPointerEvent | FederatedWheelEvent): void {
    const { signal } = this.listening;
    const canvas = (nativeEvent as Event).composedPath?.()[0];
    if (!(canvas instanceof HTMLCanvasElement)) return;
    canvas.addEventListener('wheel', this.keepFromPage, { signal, passive: false });
    canvas.addEventListener('contextmenu', this.keepFromPage, { signal });
    canvas.ownerDocument.addEventListener('pointerup', this.onUp, { signal, capture: true });
    canvas.ownerDocument.addEventListener('pointercancel', this.onUp, { signal, capture: true });
  }

  private readonly keepFromPage = (event: Event): void => {
    const isOurs = event.type === 'wheel' ? event === this.lastWheel : this.isOver;
    if (isOurs && this.handler.isEnabled()) event.preventDefault();
  };

  private onOver(event: FederatedPointerEvent): void {
    this.isOver = true;
    this.listenToPage(event);
  }

  private onOut(): void {
    this.isOver = false;
  }

  private onDown(event: FederatedPointerEvent): void {
    this.onOver(event);
    if (this.pointers.size === 0) this.dragged = false;
    if (!this.handler.isEnabled() || this.pointers.size === 2) return;
    this.start = event.getLocalPosition(this.view);
    this.pointers.set(event.pointerId, this.start);
    this.dragged ||= this.pointers.size > 1;
    this.kind = event.button !== 0 || event.shiftKey || event.ctrlKey || event.metaKey ? 'pan' : 'rotate';
    this.handler.grab(secondsOf(event));
  }

  private onMove(event: FederatedPointerEvent): void {
    const from = this.pointers.get(event.pointerId);
    if (!from) return;
    const to = event.getLocalPosition(this.view);
    this.dragged ||= distanceOf(this.start, to) > TAP_RADIUS;
    if (!this.dragged || distanceOf(from, to) === 0) return;
    this.pointers.set(event.pointerId, to);
    if (!this.handler.isEnabled()) return;

    const other = [...this.pointers.values()].find((point) => point !== to);
    if (!other) return this.handler.drag(from, to, this.kind, secondsOf(event));
    const factor = Math.max(1, distanceOf(to, other)) / Math.max(1, distanceOf(from, other));
    const angle = Math.atan2(to.y - other.y, to.x - other.x) - Math.atan2(from.y - other.y, from.x - other.x);
    this.handler.pinch(middleOf(from, other), middleOf(to, other), factor, angle);
  }

  private readonly onUp = ({ type, pointerId, timeStamp }: PointerEvent): void => {
    if (!this.pointers.delete(pointerId)) return;
    if (type === 'pointerup' && this.pointers.size === 0) this.handler.release(timeStamp / 1000);
    else this.handler.grab(timeStamp / 1000);
  };

  private onWheel(event: FederatedWheelEvent): void {
    if (!this.handler.isEnabled()) return;
    this.listenToPage(event);
    this.lastWheel = event.nativeEvent;
    const { deltaY, deltaMode, ctrlKey } = event.nativeEvent as WheelEvent;
    const amount = deltaY * WHEEL_PIXELS[deltaMode] * ZOOM_PER_PIXEL * (ctrlKey ? TOUCHPAD_GAIN : 1);
    this.handler.zoom(Math.exp(-Math.sign(amount) * Math.min(Math.abs(amount), MAX_ZOOM_AT_ONCE)));
  }
}

/** When the pointer moved. Pixi's timestamp is when it handled the event, which a slow frame delays. */
function secondsOf({ nativeEvent }: FederatedPointerEvent): number {
  return (nativeEvent as Event).timeStamp / 1000;
}
