import type { Workspace } from '../../workspace/workspace.js';
import type { Layer, Mark } from '../editing/marks.js';
import type { FilePane, OpenFile } from './file-pane.js';
import { showPane } from './layout.js';

export type Placed = Mark & { file: OpenFile };

/** The files of both panes, which share one set of names. */
export class Files {
  constructor(readonly panes: readonly FilePane[]) {}

  get all(): OpenFile[] {
    return this.panes.flatMap(({ files }) => files);
  }

  draw(workspace: Workspace, isOther: boolean): void {
    for (const pane of this.panes) pane.draw(workspace, isOther);
  }

  named(name: string | undefined): OpenFile | undefined {
    return this.all.find((file) => file.name === name);
  }

  /** Replaces a layer of marks in every file. */
  mark(layer: Layer, marks: readonly Placed[]): void {
    for (const file of this.all) {
      const own = marks.filter((mark) => mark.file === file);
      (own.length > 0 ? file.editor : file.made)?.mark(layer, own);
    }
  }

  /** Goes to its tab. */
  select(name: string): OpenFile | undefined {
    const file = this.named(name);
    if (file !== undefined && file.pane.shown !== file) file.pane.show(file);
    return file;
  }

  /** Brings a place into view, and leaves the focus alone. */
  reveal({ name }: OpenFile, offset: number): void {
    this.select(name)?.editor.scrollTo(offset);
  }

  goTo({ name, pane }: OpenFile, offset: number): void {
    showPane(pane.id);
    this.select(name)?.editor.goTo(offset);
  }
}
