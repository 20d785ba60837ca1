// What a link or an include leads to.
import type { Hover, Position } from 'vscode-languageserver-types';
import { elementAt, isDefinitionsPage, rootElementOf } from '../../guide/site/anchors';
import { FRAGMENTS, GENERATED_PAGES } from '../../guide/site/generated';
import type { Site } from '../../guide/site/site';
import type { ArtifactAddress } from '../../guide/site/site-map';
import { paragraph, prose, render, stacked, type Card } from '../cards/card';
import { definitionCard } from '../cards/definition-card';
import { elementCard } from '../cards/element-card';
import { mentionAt, type Destination } from './mentions';
import type { SiteView } from './site-view';

function artifactCard(site: Site, address: ArtifactAddress, anchor: string | undefined): Card {
  const { model } = site;
  const { declaration, entry, type, id } = address.artifact;
  const root =
    anchor !== undefined && isDefinitionsPage(address) ? rootElementOf(site, address.artifact) : undefined;
  const element = root && elementAt(root, anchor!);
  if (typeof element === 'object') return elementCard(model, element);
  const definition = declaration ? model.definitionOf(declaration) : entry;
  return definition ? definitionCard(model, definition) : [paragraph({ code: `${type}/${id}` })];
}

function cardOf(site: Site, destination: Destination): Card {
  if ('include' in destination)
    return destination.path === undefined
      ? prose(FRAGMENTS.get(destination.include))
      : [paragraph({ code: destination.path })];
  const { address, anchor } = destination;
  const heading = anchor === undefined ? undefined : site.anchorsOf(address).get(anchor)?.anchor.heading;
  const section = heading !== undefined && paragraph('Section: ', { strong: heading });
  switch (address.kind) {
    case 'artifact':
      return stacked(artifactCard(site, address, anchor), section && [section]);
    case 'page':
      return [
        paragraph({ strong: address.title }),
        section,
        address.path !== undefined && paragraph({ code: address.path }),
      ];
    case 'file':
      return [paragraph({ code: address.path })];
    case 'generated':
      return [
        paragraph({ strong: GENERATED_PAGES.get(address.name) ?? address.name }),
        paragraph('The IG Publisher makes this.'),
      ];
  }
}

export function linkHover(
  view: SiteView,
  uri: string,
  position: Position,
  markdown: boolean,
): Hover | undefined {
  const { destination, range } = mentionAt(view, uri, position) ?? {};
  const contents = destination && render(cardOf(view.site, destination), markdown);
  return contents?.value.trim() ? { contents, range } : undefined;
}
