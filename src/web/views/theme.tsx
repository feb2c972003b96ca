import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { Button } from "./parts.tsx";

const KEY = "greenbar.theme";

/** Without storage, a choice just lasts until the page is closed. */
function remembered(choice?: string): string {
  try {
    if (choice) localStorage.setItem(KEY, choice);
    return localStorage.getItem(KEY) ?? "";
  } catch {
    return choice ?? "";
  }
}

/** The page follows the system's theme until the user chooses. */
export function ThemeButton(): VNode {
  const [theme, setTheme] = useState(() => remembered());
  useLayoutEffect(() => document.documentElement.setAttribute("data-theme", theme), [theme]);
  const toggle = (): void => {
    const isDark = theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    setTheme(remembered(isDark ? "light" : "dark"));
  };
  return <Button label="Light or dark" icon="theme" isBare onClick={toggle} />;
}
