using System.Xml.Linq;

namespace Doorway.Experiments;

/// <summary>A page is built from elements and text, and never from strings of markup, so that no name can become any.</summary>
internal static class Markup
{
    /// <summary>The <paramref name="selector"/> is a tag with any classes, as in <c>span.badge.holds</c>.</summary>
    public static XElement Tag(string selector, params object?[] content)
    {
        var parts = selector.Split('.');

        // With no text at all the element would close itself, which HTML does not allow.
        return new(
            parts[0],
            parts.Length > 1 ? new XAttribute("class", string.Join(' ', parts[1..])) : null,
            "",
            content.Select(child => child is string text ? XmlText.Of(text) : child)
        );
    }

    public static XElement Link(string address, params object?[] content) => Tag("a", [new XAttribute("href", address), .. content]);

    public static XAttribute Id(string id) => new("id", id);

    public static XElement Table(string selector, IEnumerable<string> titles, IEnumerable<XElement> rows) =>
        Tag("div.wide", Tag(selector, Tag("thead", Tag("tr", titles.Select(title => Tag("th", title)))), Tag("tbody", rows)));
}
