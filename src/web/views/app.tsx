import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { downloadAll } from "../files/download.ts";
import { Controls } from "./controls.tsx";
import { FileSettings, Gallery, Keys, NewFile, Share } from "./dialogs.tsx";
import { MachinePanel } from "./machine.tsx";
import { OutputPanel } from "./output.tsx";
import { Button, type Props } from "./parts.tsx";
import { SourcePanel } from "./source.tsx";
import { ThemeButton } from "./theme.tsx";

const DIALOGS = { Gallery, Share, Keys, NewFile, FileSettings };

function Notices({ workbench }: Props): VNode {
  const { notice, shelf } = workbench;
  const act = (): void => {
    workbench.tell(undefined);
    notice?.action?.perform();
  };
  return (
    <div role="alert">
      {!shelf.isSaved && (
        <div class="notice">
          <p>
            The browser's storage is full or turned off. Your latest changes are only in this page: download them before
            you close it.
          </p>
          <Button label="Download all files" onClick={() => downloadAll(shelf.workspace.files)} />
        </div>
      )}
      {notice && (
        <div class="notice">
          <p>{notice.message}</p>
          {notice.action && <Button label={notice.action.label} onClick={act} />}
          <Button label="Dismiss" icon="close" isBare onClick={() => workbench.tell(undefined)} />
        </div>
      )}
    </div>
  );
}

export function App({ workbench }: Props): VNode {
  const [dialog, setDialog] = useState<keyof typeof DIALOGS | undefined>(undefined);
  const Shown = dialog && DIALOGS[dialog];
  return (
    <>
      <header>
        <h1>
          <img src="icon.svg" alt="" width="22" height="22" />
          greenbar
        </h1>
        <Controls workbench={workbench} />
        <nav aria-label="Workbench">
          <Button label="Examples" onClick={() => setDialog("Gallery")} />
          <Button label="Share" isOff={!workbench.shelf.workspace.program} onClick={() => setDialog("Share")} />
          <ThemeButton />
          <Button label="Keys and help" icon="help" isBare onClick={() => setDialog("Keys")} />
        </nav>
      </header>
      <Notices workbench={workbench} />
      <main>
        <SourcePanel
          workbench={workbench}
          onNew={() => setDialog("NewFile")}
          onSettings={() => setDialog("FileSettings")}
        />
        <OutputPanel workbench={workbench} />
        <MachinePanel workbench={workbench} />
      </main>
      {Shown && <Shown workbench={workbench} onClose={() => setDialog(undefined)} />}
    </>
  );
}
