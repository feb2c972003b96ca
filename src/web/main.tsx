import { render } from "preact";
import { isShareLink } from "./files/share.ts";
import { STORAGE_KEY } from "./files/storage.ts";
import { App } from "./views/app.tsx";
import { actOnKey } from "./views/controls.tsx";
import { Workbench } from "./workbench.ts";

/** The link leaves the address bar, so that a reload does not open it again over later edits. */
function takeShareLink(): string | undefined {
  const { hash, pathname, search } = location;
  if (!isShareLink(hash)) return undefined;
  history.replaceState(null, "", pathname + search);
  return hash;
}

function start(root: Element): void {
  let isDrawPending = false;
  const workbench: Workbench = new Workbench(() => {
    if (isDrawPending) return;
    isDrawPending = true;
    queueMicrotask(() => {
      isDrawPending = false;
      render(<App workbench={workbench} />, root);
    });
  });
  workbench.shelf.load(takeShareLink());

  addEventListener("hashchange", () => {
    const link = takeShareLink();
    if (link) workbench.choose((shelf) => shelf.openLink(link));
  });
  addEventListener("storage", ({ key }) => key === STORAGE_KEY && workbench.shelf.reload());
  addEventListener("beforeunload", (event) => workbench.shelf.isSaved || event.preventDefault());
  addEventListener("keydown", (event) => actOnKey(workbench, event));
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  const drop = (event: DragEvent): void => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    // The editor would otherwise paste the files into the open one.
    event.preventDefault();
    event.stopPropagation();
    workbench.upload(files);
  };
  addEventListener("drop", drop, { capture: true });
}

start(document.getElementById("workbench") as Element);
