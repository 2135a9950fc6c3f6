import type { Note, Outcome, TransformRequest } from '../../../browser/workbench/protocol.js';
import { element, NOTICEABLE_MILLISECONDS, toast } from '../dom.js';
import { Engine } from './engine.js';
import { type NamedStylesheet, Service, type ServiceChoices } from './service.js';

/** A run that was stopped has only the notes that it had made. */
type Ending = Outcome & { readonly isStopped?: boolean };

function statusOf({ documents: [result], milliseconds, trace, isStopped }: Ending): string {
  if (isStopped) return 'Stopped';
  if (result === undefined) return 'Failed';
  const { length } = result.bytes;
  const size =
    length < 1000
      ? `${length} B`
      : length < 1e6
        ? `${(length / 1e3).toFixed(1)} kB`
        : `${(length / 1e6).toFixed(1)} MB`;
  return `${result.mediaType} · ${size} · ${trace ? 'traced in ' : ''}${Math.max(1, Math.round(milliseconds))} ms`;
}

/** Runs requests in the page or on the service, as the switch says. It is never on the service unless someone chose so. */
export class Runs {
  readonly service = new Service();
  isOnService = false;
  private readonly engine = new Engine();
  private readonly nameChooser = element<HTMLSelectElement>('named');
  private stylesheets: NamedStylesheet[] | undefined;
  private timer: number | undefined;
  private stopLatest = (): void => {};

  constructor(private readonly onChange: () => void) {
    element('in-page').onclick = () => this.choose(false);
    element('on-service').onclick = () => this.choose(true);
    element('stop').onclick = element('strip-stop').onclick = () => this.stopLatest();
    element('engine').onchange = this.nameChooser.onchange = onChange;
  }

  /** The service's stylesheet that is used in place of the editor's. */
  get named(): NamedStylesheet | undefined {
    return this.isOnService ? this.stylesheets?.[this.nameChooser.selectedIndex - 1] : undefined;
  }

  get choices(): ServiceChoices {
    const engine = (this.isOnService && element<HTMLSelectElement>('engine').value) || undefined;
    return { engine, stylesheetName: this.named?.name };
  }

  /** For another workspace. What came by a link is sent nowhere until someone asks. */
  reset(isLink: boolean): void {
    this.nameChooser.selectedIndex = 0;
    if (isLink) this.choose(false);
  }

  private choose(isOnService: boolean): void {
    if (isOnService === this.isOnService) return;
    this.isOnService = isOnService;
    element('in-page').setAttribute('aria-pressed', `${!isOnService}`);
    element('on-service').setAttribute('aria-pressed', `${isOnService}`);
    element('service-choices').hidden = !isOnService;
    if (isOnService && this.stylesheets === undefined) this.listStylesheets();
    this.onChange();
  }

  /** Gives undefined if the run was overtaken. */
  async run(request: TransformRequest): Promise<Ending | undefined> {
    (this.isOnService ? this.engine : this.service).stop();
    element('stylesheet').classList.toggle('replaced', this.named !== undefined);
    this.timer ??= window.setTimeout(() => {
      document.body.classList.add('running');
      element('status').textContent = 'Running…';
    }, NOTICEABLE_MILLISECONDS);
    const notes: Note[] = [];
    const stopped = new Promise<Ending>((resolve) => {
      this.stopLatest = () => {
        resolve({ documents: [], notes, milliseconds: 0, isStopped: true });
        this.engine.stop();
        this.service.stop();
      };
    });
    const running = this.isOnService
      ? this.service.transform(request, this.choices)
      : this.engine.ask('transform', request, (note) => notes.push(note));
    const outcome = await Promise.race([stopped, running]).catch(
      (error): Outcome => ({ documents: [], notes: [{ kind: 'error', text: error.message }], milliseconds: 0 }),
    );
    if (outcome === undefined) return undefined;
    this.settle();
    element('status').textContent = statusOf(outcome);
    return outcome;
  }

  private settle(): void {
    window.clearTimeout(this.timer);
    this.timer = undefined;
    document.body.classList.remove('running');
  }

  private async listStylesheets(): Promise<void> {
    try {
      this.stylesheets = await this.service.stylesheets();
      this.nameChooser.length = 1;
      this.nameChooser.append(...this.stylesheets.map(({ name }) => new Option(name)));
    } catch (error) {
      toast(`The service's stylesheets cannot be listed: ${(error as Error).message}`);
    }
  }
}
