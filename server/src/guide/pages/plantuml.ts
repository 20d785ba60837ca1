// The links in the source of a PlantUML drawing, which become those of the page that includes it.
import type { Link, Outline } from './outline';

export const DIAGRAM_FOLDER = 'input/images-source';
/** The template draws only these: the sources with this ending that lie directly in the folder. */
export const DIAGRAM_SOURCE = /^input\/images-source\/[^/]+\.plantuml$/;

/** `[[page.html{tooltip} label]]`. Other text in double brackets may be anything, such as a variable. */
const LINK = /\[\[[ \t]*([\w./-]+\.html(?:#[\w.:-]*)?)(?=[\s{\]])/g;
const COMMENT_OR_LINK = new RegExp(String.raw`^[ \t]*'.*|/'[^]*?(?:'/|$(?![^]))|${LINK.source}`, 'gm');

export function readDiagram(text: string): Outline {
  // The parameters of such a macro are plain words, so any part of a target may be one.
  const isComputed = /^[ \t]*!define(long)?[ \t]+\w+\(/m.test(text);
  const links = [...text.matchAll(COMMENT_OR_LINK)].flatMap(({ 0: all, 1: target, index }): Link | [] => {
    const end = index + all.length;
    return target
      ? { kind: 'link', target, start: end - target.length, end, isMarkdown: false, isComputed }
      : [];
  });
  return {
    links,
    labels: [],
    anchors: [],
    includes: [],
    scripts: [],
    publisherTags: [],
    faults: [],
    hasUnknownAnchors: false,
  };
}
